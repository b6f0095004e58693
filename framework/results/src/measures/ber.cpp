// The bit error rate, for a target of two values. A prediction decides for the one on its side of
// their midpoint. At the midpoint itself it decides nothing, which is an error.
#include <cmath>
#include <numeric>
#include <set>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Ber final : SampleMeasure<Ber> {
  Ber()
      : SampleMeasure({.name = "ber",
                       .figure = "ber",
                       .label = "BER",
                       .noun = "bit error rate",
                       .losses = "wrong decisions",
                       .meaning = "BER is the share of predictions on the wrong side of the "
                                  "midpoint between the target's two values.",
                       .needs = "a target with exactly two values or two labels; for more, or "
                                "complex ones, use ser",
                       .source = Source::decisions}) {}

  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    Scoring scoring{traits.name, exam.first_scored, exam.samples};
    for (std::size_t output = 0; output < exam.outputs; ++output) {
      const std::optional<double> midpoint = midpoint_of(exam, output);
      if (!midpoint) return std::nullopt;
      scoring.numbers.push_back(*midpoint);
    }
    return scoring;
  }

  static std::optional<double> midpoint_of(const Exam& exam, std::size_t output) {
    // The unscored samples count only if a rare value is not among the scored ones.
    std::set<double> values;
    for (std::size_t n = exam.samples;
         n-- > 0 && values.size() < (n < exam.first_scored ? 2 : 3);) {
      const Complex value = exam.truth(n, output);
      if (std::abs(value.imag()) > 1e-9 * std::abs(value.real())) return std::nullopt;
      values.insert(value.real());
    }
    // A run may even lack it altogether.
    if (values.size() == 1 && std::abs(*values.begin()) == 1) values = {-1, 1};
    if (values == std::set{0.0} && exam.asks_for_it) values = {0, 1};
    if (values.size() != 2) return std::nullopt;
    return std::midpoint(*values.begin(), *values.rbegin());
  }

  static double loss(const Scoring& scoring, const Guess& guess) {
    const double midpoint = scoring.numbers[guess.output];
    const double prediction = guess.prediction.real();
    return (guess.truth.real() > midpoint ? prediction > midpoint : prediction < midpoint) ? 0 : 1;
  }
};

}  // namespace

const Measure& ber_measure() {
  static const Ber measure;
  return measure;
}

}  // namespace kafbench::results
