// What volterra and flaf share: a linear filter on fixed functions of the input.
#pragma once

#include <common/normalised_lms.hpp>
#include <common/recursive_least_squares.hpp>
#include <kafbench/sdk/description.hpp>
#include <variant>

namespace kafbench {

class ExpandedFilter {
 public:
  /// `own`, followed by those of the two updates and the bias.
  static std::vector<Parameter> shared_parameters(std::vector<Parameter> own);

  /// Throws Refusal if there are too many features for its update.
  ExpandedFilter(const Settings& settings, double features);

  void state(Archive& archive);

 protected:
  /// A square and an input have different units, so one would swamp the other in any unit but 1.
  /// Each feature is therefore given the inputs' own unit, by powers of this: `bias_scale`, or 1
  /// without a bias.
  [[nodiscard]] double unit() const { return unit_; }

  /// The caller fills these before either of the next two.
  [[nodiscard]] std::span<double> features() const { return features_; }
  [[nodiscard]] double predict_from_features() const;
  double learn_from_features(double target);

  /// Those of a step's update.
  [[nodiscard]] double update_multiplications() const;

 private:
  double unit_;
  mutable Vector features_;
  std::variant<NormalisedLms, RecursiveLeastSquares> filter_;
};

}  // namespace kafbench
