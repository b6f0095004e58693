#include "scatter_of_runs.hpp"

#include <results/derived_curves.hpp>

namespace kafbench::run {
namespace {

// Over the square of the mean.
double relative_variance(const datasets::Moments& point) {
  return point.variance() == 0 ? 0 : point.variance() / point.mean() / point.mean();
}

}  // namespace

void ScatterOfRuns::add(const trial::TrialResult& result, std::size_t window) {
  runs_ += 1;
  const auto& curves = result.curves;
  for (const char* name : {"mse", "errors", "test", "msd", "atoms", "power"}) {
    if (curves.contains(name)) add(name, curves.at(name));
  }
  if (window > 0 && curves.contains("errors"))
    add("smoothed", results::trailing_means(curves.at("errors"), window));
  if (!curves.contains("power") || !curves.contains("mse")) return;
  results::Curve sums = curves.at("power");
  std::ranges::transform(sums, curves.at("mse"), sums.begin(), std::plus());
  add("sum", sums);
}

void ScatterOfRuns::add(const std::string& name, const results::Curve& curve) {
  std::vector<datasets::Moments>& points = moments_[name];
  points.resize(std::max(points.size(), curve.size()));
  for (std::size_t i = 0; i < curve.size(); ++i) points[i].add(curve[i]);
}

// Of the error over the signal's power, by the delta method. A loud run has more of both, and their
// covariance takes that out.
results::Curve ScatterOfRuns::residual_variances() const {
  results::Curve variances;
  for (std::size_t i = 0; moments_.contains("sum") && i < moments_.at("sum").size(); ++i) {
    const datasets::Moments& error = moments_.at("mse")[i];
    const datasets::Moments& power = moments_.at("power")[i];
    const double covariance =
        (moments_.at("sum")[i].variance() - error.variance() - power.variance()) / 2;
    variances.push_back(std::max(relative_variance(error) + relative_variance(power) -
                                     2 * covariance / error.mean() / power.mean(),
                                 0.0));
  }
  return variances;
}

std::map<std::string, results::Curve> ScatterOfRuns::uncertainties() const {
  std::map<std::string, results::Curve> all{{"residual", residual_variances()}};
  for (const auto& [name, points] : moments_) {
    if (name != "power" && name != "sum")
      std::ranges::transform(points, std::back_inserter(all[name]), relative_variance);
  }
  std::erase_if(all, [](const auto& named) {
    return std::ranges::none_of(named.second, [](double variance) { return variance > 0; });
  });
  for (auto& named : all) {
    for (double& point : named.second) point = std::sqrt(point / (runs_ - 1));
  }
  return all;
}

}  // namespace kafbench::run
