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

  // Condition on the target.
  const double variance = latent_variance(u);
  const double mean = dot(projection_.q, mean_);
  const double innovation = target - mean;
  const double total_variance = variance + noise_;
  const double gain = innovation / total_variance;
  add_scaled(mean_, gain, p_);
  inverse_.solve(mean_, dictionary_.weights());
  power_sum_ = forgetting_ * power_sum_ + gain * innovation;
  power_count_ = forgetting_ * power_count_ + 1;

  // The paper adds u as a centre, with `gain` as its weight, and then drops the least needed one.
  // Mostly that is u again, and then the centres need not change at all.
  //
  // It also drops a new centre whose g = κ(u, u) + jitter − kᵀq is below the jitter. That is a
  // guard against the rounding of a recursive inverse: g itself is never less than the jitter.
  const std::size_t newest = atoms();
  const bool is_full = newest >= budget_;
  const std::size_t leaving =
      is_full ? inverse_.least_needed(dictionary_.weights(), projection_, gain) : 0;
  const bool joins = !is_full || leaving != newest;
  if (joins) append(u, mean + gain * variance, variance, gain);
  learned_.add_outer(-1 / total_variance, p_);
  if (is_full && joins) drop(leaving);
  return prediction;
}

double GaussianProcess::variance(Input u) const {
  dictionary_.evaluate(u);
  const double power = power_count_ > 0 ? power_sum_ / power_count_ : 1;
  return power * (latent_variance(u) + noise_);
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
void GaussianProcess::append(Input u, double mean, double variance, double weight) {
  inverse_.append(projection_);
  add_scaled(dictionary_.weights(), -weight, projection_.q);
  dictionary_.add(u, weight);
  mean_.push_back(mean);
  p_.push_back(variance);
  t_.push_back(variance - prior_share_ * projection_.own);
  learned_.append(t_);
}

void GaussianProcess::drop(std::size_t atom) {
  inverse_.remove(atom, dictionary_.weights());
  dictionary_.remove(atom);
  erase_at(mean_, atom);
  learned_.remove(atom);
}

void GaussianProcess::state(Archive& archive) {
  archive(dictionary_);
  archive.version() >= 2 ? archive(inverse_, mean_, learned_, prior_share_)
                         : load_version_1(archive);
  archive(power_sum_, power_count_);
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
