// Gives the algorithm the inner product of each plugin.
#include <common/projection_filter.hpp>

#include "projection/algorithm.hpp"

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

std::unique_ptr<projection::Algorithm> make_algorithm(const Settings& settings,
                                                      InnerProduct product) {
  const Atoms atoms(settings.dimension(), settings.declares("sigma")
                                              ? Vector{settings.real("sigma")}
                                              : settings.reals("sigmas"));
  return std::make_unique<projection::Algorithm>(settings, atoms,
                                                 make_novelty(settings, product, atoms),
                                                 make_metric(settings, product, atoms));
}

}  // namespace

ProjectionFilter::ProjectionFilter(const Settings& settings, InnerProduct product)
    : algorithm_(make_algorithm(settings, product)) {}

ProjectionFilter::~ProjectionFilter() = default;

double ProjectionFilter::predict(Input u) const {
  return algorithm_->atoms().dictionary().evaluate(u);
}
double ProjectionFilter::learn(Input u, double target) { return algorithm_->learn(u, target); }
std::size_t ProjectionFilter::atoms() const { return algorithm_->atoms().size(); }
std::size_t ProjectionFilter::update_size() const { return algorithm_->update_size(); }
double ProjectionFilter::novelty_multiplications(StepSize size) const {
  return static_cast<double>(algorithm_->atoms().sigmas().size()) *
         algorithm_->novelty().further_multiplications(size);
}
void ProjectionFilter::state(Archive& archive) { algorithm_->state(archive); }

void ProjectionFilter::atom_values(Input u, std::span<double> f) const {
  const Atoms& atoms = algorithm_->atoms();
  atoms.dictionary().evaluate(u);
  for (std::size_t i = 0; i < f.size(); ++i) {
    f[i] = algorithm_->metric().public_factor(atoms, i) * atoms.dictionary().values()[i];
  }
}

double ProjectionFilter::metric(std::size_t i, std::size_t j) const {
  return algorithm_->metric().public_entry(algorithm_->atoms(), i, j);
}

}  // namespace kafbench
