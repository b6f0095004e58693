#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk/selection.hpp>

#include "projection/novelty.hpp"
#include "projection/projector.hpp"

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
        step_decay_(settings.real("step_decay")),
        min_error_(settings.real("min_error")),
        hyperslab_(settings.real("hyperslab")),
        update_size_(settings.integer("update_size")),
        budget_(settings.integer("budget")),
        atoms_(settings.dimension(), settings.declares("sigma") ? Vector{settings.real("sigma")}
                                                                : settings.reals("sigmas")),
        novelty_(make_novelty(settings, product, atoms_)),
        projector_(make_metric(settings, product, atoms_),
                   {.blend = settings.real("metric_blend"),
                    .regularization = settings.real("regularization"),
                    .paper_scaling = settings.choice("scaling") == "paper",
                    .full_updates = update_size_ == 0}) {}

  double learn(Input u, double target) {
    const double prediction = atoms_.dictionary().evaluate(u);
    const double error = target - prediction;

    novelty_->observe(atoms_, u);
    if (atoms_.size() == 0 || error_is_large(error, prediction, min_error_)) {
      if (const auto width = novelty_->first_new_width(atoms_, u)) grow(u, *width);
    }

    const Indices selected = select();
    direction_.resize(selected.size());
    for (std::size_t a = 0; a < selected.size(); ++a)
      direction_[a] = atoms_.dictionary().values()[selected[a]];
    const double denominator = projector_.solve(atoms_, selected, direction_);

    // The denominator is 0 only if no atom reaches u, and then there is nothing to move.
    if (denominator > 0) {
      const double gain = current_step() * outside_hyperslab(error, hyperslab_);
      for (std::size_t a = 0; a < selected.size(); ++a) {
        atoms_.weights()[selected[a]] += gain * (direction_[a] / denominator);
      }
    }
    ++samples_;
    return prediction;
  }

  [[nodiscard]] const Atoms& atoms() const { return atoms_; }
  [[nodiscard]] const Projector& projector() const { return projector_; }
  [[nodiscard]] std::size_t update_size() const { return update_size_; }

  void state(Archive& archive) {
    archive(samples_, atoms_, *novelty_);
    projector_.state(archive, atoms_);
  }

 private:
  void grow(Input u, std::size_t width) {
    if (atoms_.size() == budget_) {
      const std::size_t atom = weakest_atom();
      novelty_->remove(atom);
      projector_.remove(atoms_, atom);
      atoms_.remove(atom);
    }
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

  [[nodiscard]] double current_step() const {
    return step_decay_ == 0 ? step_ : step_ / (1 + static_cast<double>(samples_) / step_decay_);
  }

  double step_;
  double step_decay_;
  double min_error_;
  double hyperslab_;
  std::size_t update_size_;
  std::size_t budget_;

  Atoms atoms_;
  std::unique_ptr<Novelty> novelty_;
  Projector projector_;
  std::size_t samples_ = 0;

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
