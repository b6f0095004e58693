// The NMSE over the last fifth of the samples that are learned, or of those since the last known
// change.
//
// The table of convergence reads the same figure from the learning curve, where that fifth may
// start within a bin. So that the two agree, that bin's samples all count here, for the share that
// is in.
#include <results/convergence.hpp>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct SteadyState final : SampleMeasure<SteadyState> {
  SteadyState()
      : SampleMeasure({.name = "steady_state_db",
                       .figure = "steady_state",
                       .label = "Steady state (dB)",
                       .noun = "steady-state error",
                       .losses = "squared errors of the steady state",
                       .meaning = "The steady state is the NMSE over the last fifth of the samples "
                                  "that are learned, or of those since the last known change.",
                       .scale = Scale::decibels,
                       .is_listed = false,
                       .is_of_learning = true}) {}

  // Its numbers are the end of that bin, and the weights of a sample before and after there.
  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    std::size_t phase = 0;
    for (const std::size_t change : exam.changes) phase = change < exam.learned ? change : phase;
    const std::size_t start = steady_start(phase, exam.learned);
    const auto edge = std::ranges::upper_bound(exam.bin_edges, start);
    const std::size_t first = exam.bin_edges.empty() ? start : *std::prev(edge);
    const std::size_t end = exam.bin_edges.empty() ? exam.learned : std::min(*edge, exam.learned);
    const auto ratio = [](std::size_t a, std::size_t b) {
      return static_cast<double>(a) / static_cast<double>(b);
    };
    const double weight = ratio(exam.learned - first, exam.learned - start);
    return Scoring{traits.name,
                   first,
                   exam.learned,
                   {static_cast<double>(end), weight * ratio(end - start, end - first), weight}};
  }

  static double loss(const Scoring& scoring, const Guess& guess) {
    const double weight =
        scoring.numbers[static_cast<double>(guess.sample) < scoring.numbers[0] ? 1 : 2];
    const Complex error = guess.error();
    return weight * error.real() * error.real() + weight * error.imag() * error.imag();
  }

  [[nodiscard]] double unit(double variance) const override { return variance > 0 ? variance : 1; }
};

}  // namespace

const Measure& steady_state_measure() {
  static const SteadyState measure;
  return measure;
}

}  // namespace kafbench::results
