// What volterra, flaf and memory-polynomial share: a linear filter on fixed functions of the input.
#pragma once

#include <common/normalised_lms.hpp>
#include <common/recursive_least_squares.hpp>
#include <kafbench/sdk/description.hpp>
#include <variant>

namespace kafbench {

template <class Number>
class ExpandedFilterOf {
 public:
  /// `own`, followed by the parameters of the two updates and the bias. The first update is the
  /// default.
  static std::vector<Parameter> shared_parameters(std::vector<Parameter> own,
                                                  std::vector<const char*> updates = {"nlms",
                                                                                      "rls"});

  /// Throws Refusal if there are too many features for its update.
  ExpandedFilterOf(const Settings& settings, double features);

  void state(Archive& archive);

 protected:
  /// A square and an input have different units, so one would swamp the other in any unit but 1.
  /// Each feature is therefore given the inputs' own unit, by powers of this: `bias_scale`, or 1
  /// without a bias.
  [[nodiscard]] double unit() const { return unit_; }

  /// The caller fills these before either of the next two.
  [[nodiscard]] std::span<Number> features() const { return features_; }
  [[nodiscard]] Number predict_from_features() const;
  Number learn_from_features(Number target);

  /// Those of a step's update.
  [[nodiscard]] double update_multiplications() const;

 private:
  double unit_;
  mutable std::vector<Number> features_;
  std::variant<NormalisedLmsOf<Number>, RecursiveLeastSquaresOf<Number>> filter_;
};

extern template class ExpandedFilterOf<double>;
extern template class ExpandedFilterOf<Complex>;

using ExpandedFilter = ExpandedFilterOf<double>;

}  // namespace kafbench
