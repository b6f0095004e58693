#include <common/gaussian_process.hpp>
#include <common/parameters.hpp>

namespace kafbench {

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
      budget_(settings.integer("budget")) {}

double GaussianProcess::learn(Input u, double target) {
  const double prediction = dictionary_.evaluate(u);
  forget();

  const double own = dictionary_.kernel().own(u) + jitter_;
  const double variance = latent_variance(own);
  const double mean = dot(q_, mean_);
  append(u, own, mean, variance);

  // Condition on the target.
  const double innovation = target - mean;
  const double total_variance = variance + noise_;
  add_scaled(mean_, innovation / total_variance, p_);
  covariance_.add_outer(-1 / total_variance, p_);
  power_sum_ = forgetting_ * power_sum_ + innovation * innovation / total_variance;
  power_count_ = forgetting_ * power_count_ + 1;

  // The paper also drops a new centre whose g = κ(u, u) + jitter − kᵀq is below the jitter. That is
  // a guard against the rounding of a recursive inverse: g itself is never less than the jitter.
  inverse_.solve(mean_, dictionary_.weights());
  if (dictionary_.size() > budget_) drop(inverse_.least_needed(dictionary_.weights()));
  return prediction;
}

double GaussianProcess::variance(Input u) const {
  dictionary_.evaluate(u);
  const double power = power_count_ > 0 ? power_sum_ / power_count_ : 1;
  return power * (latent_variance(dictionary_.kernel().own(u) + jitter_) + noise_);
}

void GaussianProcess::forget() {
  if (forgetting_ == 1) return;
  covariance_.blend(forgetting_, kernel_);
  scale(mean_, std::sqrt(forgetting_));
}

// v = g + qᵀSq at the latest input. Leaves q = K⁻¹k and p = Sq.
double GaussianProcess::latent_variance(double own) const {
  const double g = inverse_.project(dictionary_.values(), own, q_);
  covariance_.multiply(q_, p_);
  return std::max(g + dot(q_, p_), 0.0);
}

// Leaves p = [Sq; v].
void GaussianProcess::append(Input u, double own, double mean, double variance) {
  inverse_.append(dictionary_.values(), own, q_);
  dictionary_.add(u);
  kernel_.append(dictionary_.values());
  kernel_(atoms() - 1, atoms() - 1) = own;
  mean_.push_back(mean);
  p_.push_back(variance);
  covariance_.append(p_);
  q_.resize(atoms());
}

void GaussianProcess::drop(std::size_t atom) {
  dictionary_.remove(atom);
  kernel_.remove(atom);
  inverse_.remove(atom);
  erase_at(mean_, atom);
  covariance_.remove(atom);
  inverse_.solve(mean_, dictionary_.weights());
}

}  // namespace kafbench
