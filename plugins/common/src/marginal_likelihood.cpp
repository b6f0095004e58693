#include <algorithm>
#include <common/marginal_likelihood.hpp>
#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/dictionary.hpp>
#include <numbers>

#include "quasi_newton.hpp"

namespace kafbench {
namespace {

// Fills A on and below its diagonal.
void fill_covariance(EstimationTask& task, SquareMatrix& a) {
  const Settings settings = task.settings();
  const double forgetting = settings.declares("forgetting") ? settings.real("forgetting") : 1;
  const std::size_t count = task.targets().size();
  Vector decays(count);
  for (std::size_t lag = 0; lag < count; ++lag)
    decays[lag] = std::pow(forgetting, static_cast<double>(lag) / 2);
  Dictionary earlier(settings.dimension(), MercerKernel::chosen_in(settings));
  a.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    earlier.add(task.input(i));
    earlier.evaluate(task.input(i));
    for (std::size_t j = 0; j <= i; ++j) a(i, j) = decays[i - j] * earlier.values()[j];
    a(i, i) += settings.real("regularization");
  }
}

class Likelihood {
 public:
  explicit Likelihood(EstimationTask& task) : task_(task), solved_(task.targets().size()) {}

  /// J at the task's present values.
  double value(std::optional<double> power = {}) {
    fill_covariance(task_, a_);
    factor_.factor(a_.size(), [&](std::size_t i, std::size_t j) { return a_(j, i); });
    const auto count = static_cast<double>(a_.size());
    const double form = factor_.solve(task_.targets(), solved_);
    power_ = power.value_or(form / count);
    double half_log_determinant = 0;
    for (std::size_t i = 0; i < a_.size(); ++i) half_log_determinant += std::log(factor_.row(i)[0]);
    return form / power_ / 2 + half_log_determinant +
           count * std::log(2 * std::numbers::pi * power_) / 2;
  }

  /// After value(): J changes with A by ½ tr(W dA), where W = A⁻¹ − A⁻¹d dᵀA⁻¹ / s.
  void prepare_slopes() {
    w_.resize(a_.size());
    for (std::size_t i = 0; i < w_.size(); ++i) {
      std::ranges::fill(w_.row(i), 0);
      w_(i, i) = 1;
      factor_.solve(w_.row(i));
    }
    w_.add_outer(-1 / power_, solved_);
  }

  /// ½ tr(WA) for the task's present values, with that W. Its slope is that of J.
  double half_trace() {
    fill_covariance(task_, a_);
    double sum = 0;
    for (std::size_t i = 0; i < a_.size(); ++i)
      sum += dot(a_.row(i).first(i), w_.row(i)) + a_(i, i) * w_(i, i) / 2;
    return sum;
  }

 private:
  EstimationTask& task_;
  SquareMatrix a_;
  Cholesky factor_;
  Vector solved_;  // A⁻¹d
  double power_ = 1;
  SquareMatrix w_;
};

// One free number. It moves by its logarithm, or for a share by its log odds, so it stays valid.
struct Unknown {
  double* number;
  bool is_share;
  double start = *number;

  void move(double by) const {
    // Further out, a width or a noise no longer matters, or A is singular to rounding.
    const double factor = std::exp(std::clamp(by, -18.0, 18.0));
    *number = is_share ? start * factor / (1 - start + start * factor) : start * factor;
  }
};

// The start does not depend on the unit of the inputs or of the target.
std::vector<Unknown> choose_start(EstimationTask& task) {
  if (Vector* sigma = task.free("sigma")) *sigma = {task.scale()};
  if (Vector* noise = task.free("regularization")) *noise = {0.1};
  if (Vector* forgetting = task.free("forgetting")) *forgetting = {0.98};
  if (Vector* widths = task.free("input_widths")) widths->assign(task.input(0).size(), 1);
  std::vector<Unknown> unknowns;
  for (const std::string_view name : {"sigma", "regularization", "forgetting", "offset",
                                      "second_weight", "second_sigma", "input_widths"}) {
    if (Vector* numbers = task.free(name)) {
      for (double& number : *numbers) unknowns.push_back({&number, name == "forgetting"});
    }
  }
  return unknowns;
}

double estimate_by_likelihood(EstimationTask& task) {
  const std::vector<Unknown> unknowns = choose_start(task);
  Likelihood likelihood(task);
  const auto value = [&](const Eigen::VectorXd& x) {
    for (Eigen::Index i = 0; i < x.size(); ++i) unknowns[i].move(x[i]);
    return likelihood.value();
  };
  // dA is taken by central differences, which serve every kernel and cost little beside A⁻¹.
  const auto gradient = [&](const Eigen::VectorXd& x) {
    constexpr double h = 1e-4;
    likelihood.prepare_slopes();
    Eigen::VectorXd slopes(x.size());
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      unknowns[i].move(x[i] + h);
      const double above = likelihood.half_trace();
      unknowns[i].move(x[i] - h);
      slopes[i] = (above - likelihood.half_trace()) / (2 * h);
      unknowns[i].move(x[i]);
    }
    return slopes;
  };
  const double least = value(minimise(
      {value, gradient}, Eigen::VectorXd::Zero(static_cast<Eigen::Index>(unknowns.size()))));
  if (!std::isfinite(least))
    throw std::runtime_error("the likelihood is not finite, as when every target is 0");
  return least;
}

}  // namespace

ParameterEstimator marginal_likelihood(bool with_forgetting) {
  ParameterEstimator estimator{
      "marginal likelihood",
      {"sigma", "regularization", "offset", "second_weight", "second_sigma"},
      {"input_widths"},
      estimate_by_likelihood};
  if (with_forgetting) estimator.usual.insert(estimator.usual.begin() + 2, "forgetting");
  return estimator;
}

double negative_log_likelihood(EstimationTask& task, std::optional<double> power) {
  return Likelihood(task).value(power);
}

}  // namespace kafbench
