// The root mean squared error. Every trial finds its MSE, which has fields of its own in the
// results.

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Rmse final : SampleMeasure<Rmse> {
  Rmse()
      : SampleMeasure({.name = "rmse",
                       .figure = "",
                       .label = "RMSE",
                       .noun = "RMSE",
                       .losses = "squared errors",
                       .meaning = "It is in the target's own units.",
                       .scale = Scale::root,
                       .is_listed = false}) {}

  static double loss(const Scoring& /*scoring*/, const Guess& guess) { return guess.square(); }

  [[nodiscard]] std::optional<double> loss_of(const Outcome& outcome) const override {
    return outcome.mse;
  }
  [[nodiscard]] const Curve& stretches(const Entry& entry) const override { return entry.losses; }
};

}  // namespace

const Measure& rmse_measure() {
  static const Rmse measure;
  return measure;
}

}  // namespace kafbench::results
