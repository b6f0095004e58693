// The symbol error rate. The symbols are the distinct values of the scored column, and a prediction
// decides for the nearest. One that is as near to two decides nothing, which is an error.
#include <results/symbols.hpp>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Ser final : SampleMeasure<Ser> {
  Ser()
      : SampleMeasure(
            {.name = "ser",
             .figure = "ser",
             .label = "SER",
             .noun = "symbol error rate",
             .losses = "wrong decisions",
             .meaning = "SER is the share of predictions whose nearest symbol is not the target.",
             .needs = "a target of 2 to 1,024 different values, which are its symbols",
             .source = Source::decisions}) {}

  // Its numbers are where the symbols of each output start and the last end, and then their parts.
  // Unless it is asked for, it takes only complex values that keep coming again for symbols.
  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    if (!exam.asks_for_it && !exam.is_complex) return std::nullopt;
    std::vector<double> numbers(exam.outputs + 1);
    for (std::size_t output = 0; output < exam.outputs; ++output) {
      const auto symbols = find_symbols(exam, output);
      if (symbols.size() < 2 || (!exam.asks_for_it && 4 * symbols.size() > exam.samples))
        return std::nullopt;
      numbers[output] = static_cast<double>(numbers.size());
      for (const Complex symbol : symbols)
        numbers.insert(numbers.end(), {symbol.real(), symbol.imag()});
    }
    numbers[exam.outputs] = static_cast<double>(numbers.size());
    return Scoring{traits.name, exam.first_scored, exam.samples, std::move(numbers)};
  }

  // Tuning may score against a noisy target, so that too is taken for its nearest symbol.
  static double loss(const Scoring& scoring, const Guess& guess) {
    const std::vector<double>& numbers = scoring.numbers;
    const auto first = static_cast<std::size_t>(numbers[guess.output]);
    const auto end = static_cast<std::size_t>(numbers[guess.output + 1]);
    const auto distance = [&](Complex from, std::size_t at) {
      return std::norm(from - Complex(numbers[at], numbers[at + 1]));
    };
    std::size_t sent = first;
    double least = distance(guess.truth, first);
    for (std::size_t at = first + 2; at < end && least > 0; at += 2) {
      if (const double own = distance(guess.truth, at); own < least)
        std::tie(sent, least) = std::pair(at, own);
    }
    const double error = distance(guess.prediction, sent);
    for (std::size_t at = first; at < end; at += 2) {
      if (at != sent && !(error < distance(guess.prediction, at))) return 1;
    }
    return 0;
  }
};

}  // namespace

const Measure& ser_measure() {
  static const Ser measure;
  return measure;
}

}  // namespace kafbench::results
