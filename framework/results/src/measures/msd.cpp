// The mean-square deviation: ‖w − w₀‖² of the final weights. A trial's WeightError finds it.
#include <stdexcept>

#include "all.hpp"

namespace kafbench::results {
namespace {

struct Msd final : Measure {
  Msd()
      : Measure({.name = "msd_db",
                 .figure = "msd",
                 .label = "MSD (dB)",
                 .noun = "weight error",
                 .losses = "",
                 .meaning = "MSD is the squared distance of the final weights from the true ones; "
                            "only a linear model has one.",
                 .needs = "the true weights, as in weights = [1, 0.5]",
                 .scale = Scale::decibels,
                 .source = Source::weights}) {}

  [[nodiscard]] std::optional<Scoring> set_up(const Exam& exam) const override {
    return exam.has_true_weights ? Measure::set_up(exam) : std::nullopt;
  }

  void find_losses(const Scoring& /*scoring*/, const Guesses& /*guesses*/,
                   std::span<double> /*losses*/) const override {
    throw std::logic_error("a sample has no weight error");
  }
};

}  // namespace

const Measure& msd_measure() {
  static const Msd measure;
  return measure;
}

}  // namespace kafbench::results
