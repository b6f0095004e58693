#include <common/gaussian_process.hpp>
#include <common/parameters.hpp>

namespace kafbench {
namespace {

// In place of the atom that leaves, while there is room for all.
constexpr std::size_t nobody = SIZE_MAX;

}  // namespace

std::vector<Parameter> GaussianProcess::shared_parameters() {
  return {gaussian_width(0.75),
          parameters::budget(100, "Most atoms kept. Over the budget the least needed is dropped."),
          real("regularization", 0.01, "Ratio of the noise's variance to the signal's.")
              .symbol("σₙ²")
              .above(0)
              .log_search(1e-6, 1),
          real("jitter", 1e-6, "Added to the kernel matrix's diagonal, against rounding.")
              .at_least(1e-12)
              .at_most(1)};
}

GaussianProcess::GaussianProcess(const Settings& settings, double forgetting)
    : KernelFilter(settings),
      forgetting_(forgetting),
      noise_(settings.real("regularization")),
      jitter_(settings.real("jitter")),
      budget_(settings.integer("budget")),
      power_sums_(settings.outputs()),
      gains_(settings.outputs()),
      importance_(settings.outputs()) {}

double GaussianProcess::learn(Input u, double target) {
  const double prediction = dictionary_.evaluate(u);
  forget();

  // Condition on the target.
  const double variance = latent_variance(u);
  const double mean = dot(projection_.q, mean_);
  const double innovation = target - mean;
  const double gain = innovation / (variance + noise_);
  add_scaled(mean_, gain, p_);
  inverse_.solve(mean_, dictionary_.weights());
  power_sums_[0] = forgetting_ * power_sums_[0] + gain * innovation;
  gains_[0] = gain;

  const std::size_t leaving =
      atoms() < budget_ ? nobody : inverse_.least_needed(dictionary_.weights(), projection_, gain);
  if (leaving != atoms()) {
    mean_.push_back(mean + gain * variance);
    if (leaving != nobody) erase_at(mean_, leaving);
  }
  finish_step(u, variance, leaving);
  return prediction;
}

// To solve for each output's weights K⁻¹m would take O(r²) for each. But every m moves along the
// same Sq, so all weights move along K⁻¹Sq, and one solve serves them all.
void GaussianProcess::learn(Input u, Values targets, std::span<double> predictions) {
  dictionary_.evaluate(u, predictions);
  forget();
  const double kept = std::sqrt(forgetting_);

  const double variance = latent_variance(u);
  direction_.resize(atoms());
  inverse_.solve(p_, direction_);
  for (std::size_t output = 0; output < targets.size(); ++output) {
    const double innovation = targets[output] - kept * predictions[output];
    const double gain = gains_[output] = innovation / (variance + noise_);
    if (kept < 1) scale(dictionary_.weights(output), kept);
    add_scaled(dictionary_.weights(output), gain, direction_);
    const double sum = power_sums_[output] = forgetting_ * power_sums_[output] + gain * innovation;
    // An output that has only been 0 needs no centre.
    importance_[output] = std::isnormal(sum) ? 1 / sum : 0;
  }
  finish_step(u, variance,
              atoms() < budget_
                  ? nobody
                  : inverse_.least_needed(dictionary_, projection_, gains_, importance_));
}

// The paper adds u as a centre, with the gain as its weight, and then drops the least needed one.
// Mostly that is u again, and then the centres need not change at all.
//
// It also drops a new centre whose g = κ(u, u) + jitter − kᵀq is below the jitter. That is a guard
// against the rounding of a recursive inverse: g itself is never less than the jitter.
void GaussianProcess::finish_step(Input u, double variance, std::size_t leaving) {
  power_count_ = forgetting_ * power_count_ + 1;
  const bool joins = leaving != atoms();
  if (joins) append(u, variance);
  learned_.add_outer(-1 / (variance + noise_), p_);
  if (!joins || leaving == nobody) return;
  inverse_.remove_from(dictionary_, leaving);
  learned_.remove(leaving);
}

double GaussianProcess::variance(Input u) const {
  dictionary_.evaluate(u);
  return power(0) * (latent_variance(u) + noise_);
}

void GaussianProcess::variance(Input u, std::span<double> variances) const {
  dictionary_.evaluate(u);
  const double shared = latent_variance(u) + noise_;
  for (std::size_t output = 0; output < variances.size(); ++output)
    variances[output] = power(output) * shared;
}

double GaussianProcess::power(std::size_t output) const {
  return power_count_ > 0 ? power_sums_[output] / power_count_ : 1;
}

// Each has its sum, its correction, three passes for the choice of a centre, and any forgetting.
double GaussianProcess::further_multiplications(StepSize size) const {
  return static_cast<double>(gains_.size() - 1) * (forgetting_ < 1 ? 6 : 5) * size.atoms;
}

// S = ξS + (1 − ξ)K, and m = √ξ m.
void GaussianProcess::forget() {
  if (forgetting_ == 1) return;
  learned_.scale(forgetting_);
  prior_share_ = forgetting_ * prior_share_ + (1 - forgetting_);
  scale(mean_, std::sqrt(forgetting_));
}

// v = g + qᵀSq, at the latest input.
double GaussianProcess::latent_variance(Input u) const {
  const Values k = dictionary_.values();
  inverse_.project(k, dictionary_.kernel().own(u) + jitter_, projection_);
  learned_.multiply(projection_.q, t_);
  p_ = t_;
  add_scaled(p_, prior_share_, k);
  return std::max(projection_.left_over + dot(projection_.q, p_), 0.0);
}

// S gains p = [Sq; v] as its last row.
void GaussianProcess::append(Input u, double variance) {
  inverse_.append(projection_);
  dictionary_.add(u);
  for (std::size_t output = 0; output < gains_.size(); ++output) {
    const std::span<double> weights = dictionary_.weights(output);
    weights.back() = gains_[output];
    add_scaled(weights.first(projection_.q.size()), -gains_[output], projection_.q);
  }
  p_.push_back(variance);
  t_.push_back(variance - prior_share_ * projection_.own);
  learned_.append(t_);
}

void GaussianProcess::state(Archive& archive) {
  archive(dictionary_);
  archive.version() >= 2 ? archive(inverse_, mean_, learned_, prior_share_)
                         : load_version_1(archive);
  for (double& sum : power_sums_) archive(sum);
  archive(power_count_);
}

// It has K and S in full.
void GaussianProcess::load_version_1(Archive& archive) {
  SquareMatrix kernel;
  SquareMatrix covariance;
  archive(kernel, inverse_, mean_, covariance);
  for (std::size_t i = 0; i < covariance.size(); ++i)
    learned_.append(covariance.row(i).first(i + 1));
}

}  // namespace kafbench
