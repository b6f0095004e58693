#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk/selection.hpp>

#include "projection/novelty.hpp"
#include "projection/projector.hpp"
#include "projection/runaway.hpp"

namespace kafbench {
namespace {

using namespace projection;

std::optional<ClosedForm> closed_form(const Settings& settings, InnerProduct product,
                                      const Atoms& atoms) {
  if (product == InnerProduct::rkhs) return ClosedForm::rkhs(atoms);
  if (product != InnerProduct::analytical) return std::nullopt;
  if (settings.choice("prior") == "flat") return ClosedForm::flat_prior(atoms);
  return ClosedForm::gaussian_prior(atoms, settings.real("prior_sigma"));
}

std::unique_ptr<Metric> make_metric(const Settings& settings, InnerProduct product,
                                    const Atoms& atoms) {
  if (auto form = closed_form(settings, product, atoms)) return closed_form_metric(*form);
  if (product == InnerProduct::recursive) return recursive_metric();
  return finite_sample_metric(settings.dimension());
}

std::unique_ptr<Novelty> make_novelty(const Settings& settings, InnerProduct product,
                                      const Atoms& atoms) {
  const bool in_rkhs =
      product == InnerProduct::rkhs || settings.choice("coherence_space") == "rkhs";
  const auto form = closed_form(settings, in_rkhs ? InnerProduct::rkhs : product, atoms);
  const double coherence = settings.real("coherence");
  if (!form) return window_coherence(settings.dimension(), settings.integer("window"), coherence);

  const std::string_view test =
      settings.declares("novelty") ? settings.choice("novelty") : "coherence";
  if (test == "coherence") return closed_form_coherence(*form, coherence);
  return linear_dependence(*form, settings.real("ald_threshold"),
                           test == "ald" ? 0 : settings.integer("update_size"));
}

}  // namespace

class ProjectionFilter::Engine {
 public:
  Engine(const Settings& settings, InnerProduct product)
      : step_(settings.real("step")),
        decay_(settings),
        min_error_(settings.real("min_error")),
        hyperslab_(settings.real("hyperslab")),
        update_size_(settings.integer("update_size")),
        budget_(settings.integer("budget")),
        has_brake_(update_size_ != 0 && settings.choice("scaling") == "invariant"),
        atoms_(settings.dimension(), settings.declares("sigma") ? Vector{settings.real("sigma")}
                                                                : settings.reals("sigmas")),
        novelty_(make_novelty(settings, product, atoms_)),
        projector_(make_metric(settings, product, atoms_),
                   {.blend = settings.real("metric_blend"),
                    .regularization = settings.real("regularization"),
                    .paper_scaling = settings.choice("scaling") == "paper",
                    .update_size = update_size_}) {}

  double learn(Input u, double target) {
    const double prediction = atoms_.dictionary().evaluate(u);
    double error = target - prediction;

    novelty_->observe(atoms_, u);
    if (atoms_.size() == 0 || error_is_large(error, prediction, min_error_)) {
      if (const auto width = novelty_->first_new_width(atoms_, u)) {
        if (atoms_.size() == budget_) {
          drop_weakest();
          error = target - atoms_.dictionary().evaluate(u);
        }
        grow(u, *width);
      }
    }

    const Indices selected = select();
    direction_.resize(selected.size());
    for (std::size_t a = 0; a < selected.size(); ++a)
      direction_[a] = atoms_.dictionary().values()[selected[a]];
    const double denominator = projector_.solve(atoms_, selected, direction_);

    const double step = decay_.next(step_);
    // The denominator is 0 only if no atom reaches u, and then there is nothing to move.
    if (denominator > 0) {
      const double gain = step * outside_hyperslab(error, hyperslab_);
      for (std::size_t a = 0; a < selected.size(); ++a) {
        atoms_.weights()[selected[a]] += gain * (direction_[a] / denominator);
      }
    }
    if (has_brake_) brake_if_running_away(prediction, target);
    return prediction;
  }

  [[nodiscard]] const Atoms& atoms() const { return atoms_; }
  [[nodiscard]] const Novelty& novelty() const { return *novelty_; }
  [[nodiscard]] const Projector& projector() const { return projector_; }
  [[nodiscard]] std::size_t update_size() const { return update_size_; }

  void state(Archive& archive) {
    archive(decay_, atoms_, *novelty_);
    projector_.state(archive, atoms_);
    if (archive.version() >= 2) archive(runaway_);
  }

 private:
  // Takes the excess out of the model, and the cause out of the update.
  void brake_if_running_away(double prediction, double target) {
    if (const auto multiple = runaway_.observe(prediction, target)) {
      scale(atoms_.weights(), *multiple);
      projector_.trust_metric_less();
    }
  }

  void drop_weakest() {
    const std::size_t atom = weakest_atom();
    novelty_->remove(atom);
    projector_.fold_and_remove(atoms_, atom);
    atoms_.remove(atom);
  }

  void grow(Input u, std::size_t width) {
    atoms_.add(u, width);
    novelty_->add(atoms_, u);
    projector_.add(atoms_);
  }

  // The least |hᵢ| √Gᵢᵢ.
  [[nodiscard]] std::size_t weakest_atom() const {
    const Values weights = atoms_.dictionary().weights();
    const Values inverse_norms = projector_.metric().inverse_norms();
    return least_of(weights.size(),
                    [&](std::size_t i) { return std::abs(weights[i]) / inverse_norms[i]; });
  }

  // The atoms with the largest fᵢ(u) / √Gᵢᵢ.
  Indices select() {
    const Values f = atoms_.dictionary().values();
    const Values inverse_norms = projector_.metric().inverse_norms();
    if (update_size_ == 0) {
      selection_.keep_all(f.size());
    } else {
      selection_.keep_largest_products(update_size_, f, inverse_norms);
    }
    return selection_.atoms();
  }

  double step_;
  StepDecay decay_;
  double min_error_;
  double hyperslab_;
  std::size_t update_size_;
  std::size_t budget_;
  bool has_brake_;  // the paper's own scaling runs as the paper has it

  Atoms atoms_;
  std::unique_ptr<Novelty> novelty_;
  Projector projector_;

  RunawayWatch runaway_;
  Selection selection_;
  Vector direction_;
};

ProjectionFilter::ProjectionFilter(const Settings& settings, InnerProduct product)
    : engine_(std::make_unique<Engine>(settings, product)) {}

ProjectionFilter::~ProjectionFilter() = default;

double ProjectionFilter::predict(Input u) const {
  return engine_->atoms().dictionary().evaluate(u);
}
double ProjectionFilter::learn(Input u, double target) { return engine_->learn(u, target); }
std::size_t ProjectionFilter::atoms() const { return engine_->atoms().size(); }
std::size_t ProjectionFilter::update_size() const { return engine_->update_size(); }
double ProjectionFilter::novelty_multiplications(StepSize size) const {
  return static_cast<double>(engine_->atoms().sigmas().size()) *
         engine_->novelty().further_multiplications(size);
}
void ProjectionFilter::state(Archive& archive) { engine_->state(archive); }

void ProjectionFilter::atom_values(Input u, std::span<double> f) const {
  const Atoms& atoms = engine_->atoms();
  atoms.dictionary().evaluate(u);
  for (std::size_t i = 0; i < f.size(); ++i) {
    f[i] = engine_->projector().public_factor(atoms, i) * atoms.dictionary().values()[i];
  }
}

double ProjectionFilter::metric(std::size_t i, std::size_t j) const {
  return engine_->projector().public_entry(engine_->atoms(), i, j);
}

}  // namespace kafbench
