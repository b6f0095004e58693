// The normalised mean squared error. It ranks several outputs, whose units may differ: each one's
// squared error is taken over its own variance, and the score is the mean of those.
#include "all.hpp"

namespace kafbench::results {
namespace {

struct Nmse final : SampleMeasure<Nmse> {
  Nmse()
      : SampleMeasure({.name = "nmse_db",
                       .figure = "nmse",
                       .label = "NMSE (dB)",
                       .noun = "NMSE",
                       .losses = "normalised squared errors",
                       .meaning = "NMSE is the mean squared error over the variance of the target; "
                                  "for several targets, the mean of theirs.",
                       .needs = "every target to vary over the scored samples",
                       .scale = Scale::decibels,
                       .is_listed = false}) {}

  // Its numbers are the inverse variances.
  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    if (!exam.asks_for_it) return std::nullopt;
    Scoring scoring{traits.name, exam.first_scored, exam.samples};
    for (std::size_t output = 0; output < exam.outputs; ++output) {
      if (!std::isfinite(scoring.numbers.emplace_back(1 / exam.power(output).variance)))
        return std::nullopt;
    }
    return scoring;
  }

  static double loss(const Scoring& scoring, const Guess& guess) {
    return std::norm(guess.truth - guess.prediction) * scoring.numbers[guess.output];
  }
};

}  // namespace

const Measure& nmse_measure() {
  static const Nmse measure;
  return measure;
}

}  // namespace kafbench::results
