// Huber's loss: the square of an error up to a knee, and growing linearly beyond.
//
// Under impulsive noise a few outliers are nearly all of the squared error, so a search by the RMSE
// chooses whichever draw happened to lean towards them. The knee must be the same for every draw,
// or their losses would not compare. So it comes from the errors of the first draw: their median
// size over 0.6745, which for Gaussian errors is the deviation.
#include <base/median.hpp>
#include <cmath>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Huber final : SampleMeasure<Huber> {
  Huber()
      : SampleMeasure({.name = "huber",
                       .figure = "huber",
                       .label = "Huber loss",
                       .noun = "Huber loss",
                       .losses = "Huber losses",
                       .meaning = "That is like the RMSE, but grows only linearly for an error "
                                  "beyond two robust deviations.",
                       .scale = Scale::root,
                       .is_listed = false,
                       .is_for_tuning = true,
                       .needs_first_errors = true}) {}

  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    constexpr double deviations = 2;
    // An error of 0 says nothing of the size of the others, as where the target is mostly at rest.
    std::vector<double> sizes;
    for (const double error : exam.first_errors) {
      if (error != 0) sizes.push_back(std::abs(error));
    }
    const double knee = sizes.empty() ? HUGE_VAL : deviations * base::median(sizes) / 0.6745;
    return Scoring{traits.name, exam.first_scored, exam.samples, {knee}};
  }

  static double loss(const Scoring& scoring, const Guess& guess) {
    const double size = guess.size();
    const double knee = scoring.numbers[0];
    return size <= knee ? size * size : knee * (2 * size - knee);
  }
};

}  // namespace

const Measure& huber_measure() {
  static const Huber measure;
  return measure;
}

}  // namespace kafbench::results
