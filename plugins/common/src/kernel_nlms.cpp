#include <common/kernel_nlms.hpp>
#include <common/parameters.hpp>
#include <numbers>

namespace kafbench {

std::vector<Parameter> KernelNlms::shared_parameters(Parameter width) {
  return {
      parameters::relaxed_step(0.5),
      StepDecay::parameter(),
      std::move(width),
      parameters::coherence(0.9),
      parameters::min_error(),
      parameters::hyperslab(),
      parameters::update_regularization(0.01),
      parameters::budget(10000, "Most atoms kept. At the budget the dictionary stops growing.")};
}

Complexity KernelNlms::complexity() {
  return {"(L + 6)r + 2", [](StepSize size) { return (size.dimension + 6) * size.atoms + 2; }};
}

KernelNlms::KernelNlms(const Settings& settings)
    : KernelNlms(settings, KernelFilter(settings), {settings.real("sigma")}, false) {}

// Each atom is added with a width of its own.
KernelNlms::KernelNlms(const Settings& settings, Vector sigmas, bool per_width)
    : KernelNlms(settings, KernelFilter(settings, MercerKernel::gaussian(1)), std::move(sigmas),
                 per_width) {}

KernelNlms::KernelNlms(const Settings& settings, KernelFilter filter, Vector sigmas, bool per_width)
    : KernelFilter(std::move(filter)),
      step_(settings.real("step")),
      decay_(settings),
      coherence_(settings.real("coherence")),
      min_error_(settings.real("min_error")),
      hyperslab_(settings.real("hyperslab")),
      regularization_(settings.real("regularization")),
      budget_(settings.integer("budget")),
      sigmas_(std::move(sigmas)),
      per_width_(per_width),
      has_own_widths_(settings.declares("sigmas")),
      peaks_(sigmas_.size(), 1) {
  std::ranges::sort(sigmas_, std::greater());
  if (!per_width_) return;
  // Normalised atoms have the peak (2πσ²)^(−L/2). Dividing them all by the highest, and the
  // regularisation by its square, leaves the predictions as they are and avoids underflow.
  const auto dimension = static_cast<double>(settings.dimension());
  const double finest = sigmas_.back();
  for (std::size_t q = 0; q < sigmas_.size(); ++q)
    peaks_[q] = std::pow(finest / sigmas_[q], dimension);
  if (regularization_ > 0) {
    regularization_ *= std::pow(2 * std::numbers::pi * finest * finest, dimension);
  }
}

double KernelNlms::learn(Input u, double target) {
  const double prediction = dictionary_.evaluate(u);
  const double error = target - prediction;

  if (dictionary_.empty() || error_is_large(error, prediction, min_error_)) {
    per_width_ ? grow_one_width(u) : grow_every_width(u);
  }

  // An atom is its peak times a unit-peak Gaussian k, so a step along f moves k's weight by peak²
  // k.
  const Values k = dictionary_.values();
  Values direction = k;
  if (per_width_) {
    for (std::size_t i = 0; i < k.size(); ++i) {
      direction_[i] = peaks_[widths_[i]] * peaks_[widths_[i]] * k[i];
    }
    direction = direction_;
  }
  const double power = dot(k, direction);
  const double denominator =
      power + regularization_ +
      (is_full() ? missing_coverage(power, coherence_ * peaks_[0] * dictionary_.kernel().own(u))
                 : 0);
  const double step = decay_.next(step_);
  if (denominator > 0) {
    const double gain = step * outside_hyperslab(error, hyperslab_) / denominator;
    add_scaled(dictionary_.weights(), gain, direction);
  }
  return prediction;
}

void KernelNlms::atom_values(Input u, std::span<double> f) const {
  dictionary_.evaluate(u);
  for (std::size_t i = 0; i < f.size(); ++i) f[i] = peaks_[widths_[i]] * dictionary_.values()[i];
}

bool KernelNlms::is_full() const {
  return !dictionary_.empty() && atoms() + (per_width_ ? 1 : sigmas_.size()) > budget_;
}

void KernelNlms::grow_every_width(Input u) {
  if (is_full() || !dictionary_.is_new(u, coherence_)) return;
  for (std::size_t width = 0; width < sigmas_.size(); ++width) add(u, width);
}

// In the product of the widths' spaces, a candidate's coherence with an atom of its own width is
// that atom's unit-peak value at u, and with any other atom 0.
void KernelNlms::grow_one_width(Input u) {
  if (is_full()) return;
  const Values k = dictionary_.values();
  for (std::size_t width = 0; width < sigmas_.size(); ++width) {
    bool is_new = true;
    for (std::size_t i = 0; i < k.size() && is_new; ++i) {
      is_new = k[i] <= coherence_ || sigmas_[widths_[i]] != sigmas_[width];
    }
    if (is_new) return add(u, width);
  }
}

void KernelNlms::add(Input u, std::size_t width) {
  has_own_widths_ ? dictionary_.add(u, 0, sigmas_[width]) : dictionary_.add(u);
  widths_.push_back(width);
  direction_.push_back(0);
}

}  // namespace kafbench
