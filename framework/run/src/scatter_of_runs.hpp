#pragma once

#include <datasets/moments.hpp>
#include <trial/trial.hpp>

namespace kafbench::run {

/// How far the curves of one algorithm's runs lie from their mean, from which a band is drawn.
/// The runs are not kept, so this follows each point's variance as they come.
class ScatterOfRuns {
 public:
  /// `window` is that of the smoothed learning curve, or 0 if no band is drawn about one.
  void add(const trial::TrialResult& result, std::size_t window);
  /// For results::Entry::uncertainties, after two runs or more. It has no curve on which all agree.
  [[nodiscard]] std::map<std::string, results::Curve> uncertainties() const;

 private:
  void add(const std::string& name, const results::Curve& curve);
  [[nodiscard]] results::Curve residual_variances() const;

  std::map<std::string, std::vector<datasets::Moments>> moments_;
  double runs_ = 0;
};

}  // namespace kafbench::run
