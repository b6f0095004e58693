// The error vector magnitude: the root of the mean of |d − y|² over that of |d|², in per cent.
#include "all.hpp"

namespace kafbench::results {
namespace {

struct Evm final : SampleMeasure<Evm> {
  Evm()
      : SampleMeasure({.name = "evm",
                       .figure = "evm",
                       .label = "EVM (%)",
                       .noun = "error vector magnitude",
                       .losses = "squared errors",
                       .meaning = "EVM is the RMS error as a percentage of the target's RMS value.",
                       .needs = "a target that is not 0 throughout",
                       .scale = Scale::root,
                       .is_relative = true}) {}

  // Its numbers turn a squared error into a squared percentage.
  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    if (!exam.asks_for_it && !exam.is_complex) return std::nullopt;
    Scoring scoring{traits.name, exam.first_scored, exam.samples};
    for (std::size_t output = 0; output < exam.outputs; ++output) {
      if (!std::isfinite(scoring.numbers.emplace_back(1e4 / exam.power(output).mean_square)))
        return std::nullopt;
    }
    return scoring;
  }

  static double loss(const Scoring& scoring, const Guess& guess) {
    return std::norm(guess.truth - guess.prediction) * scoring.numbers[guess.output];
  }
};

}  // namespace

const Measure& evm_measure() {
  static const Evm measure;
  return measure;
}

}  // namespace kafbench::results
