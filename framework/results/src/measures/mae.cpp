// The mean absolute error.
#include <cmath>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Mae final : SampleMeasure<Mae> {
  Mae()
      : SampleMeasure({.name = "mae",
                       .figure = "mae",
                       .label = "MAE",
                       .noun = "MAE",
                       .losses = "absolute errors",
                       .meaning = "MAE is the mean absolute error, which a few large errors sway "
                                  "less than the RMSE."}) {}

  static double loss(const Scoring& /*scoring*/, const Guess& guess) { return guess.size(); }
};

}  // namespace

const Measure& mae_measure() {
  static const Mae measure;
  return measure;
}

}  // namespace kafbench::results
