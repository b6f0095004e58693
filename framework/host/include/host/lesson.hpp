// What a model is to do next: a block of events, in their order.
//
// A target is often known only some time after its prediction, as with a horizon or several series.
// framework/schedule works all of that out. A model is only told what to predict, what to learn,
// and how the two take turns.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace kafbench::host {

/// Where a prediction stands in its series.
struct Place {
  std::size_t series = 0;
  std::size_t passed = 0;  ///< the rows of that series that are in the past

  bool operator==(const Place&) const = default;
};

/// A row that has a target is now in the past, whether or not it made a sample. With several
/// outputs, a row has one of these for each, in their order.
struct Passing {
  std::size_t before = 0;  ///< this prediction of the lesson, or after the last
  std::size_t series = 0;
  std::size_t row = 0;  ///< within its series
  double target = 0;
  bool is_taught = false;  ///< it made a sample that the algorithms learn
};

struct Lesson {
  std::span<const double> asked;    ///< the inputs to predict, one sample after another
  std::span<const double> taught;   ///< those to learn
  std::span<const double> targets;  ///< beside `taught`
  /// For each prediction, how many of `taught` are learned before it. The rest follow the last one.
  /// It is empty if nothing is learned, or if each sample is learned right after its own
  /// prediction.
  std::span<const std::uint32_t> known;

  std::span<double> predictions;
  std::span<double> variances;         ///< empty if they are not wanted
  std::span<const std::size_t> marks;  ///< rising counts of predictions. Just before the next one,
  std::span<double> atoms;  ///< the size of the dictionary is written here, if it has one

  // These two are empty unless Model::follows_rows().
  std::span<const Place> places;  ///< beside `asked`
  std::span<const Passing> passings;

  /// The model has stopped learning, but its inputs still come in their order. One that keeps its
  /// own past must then be told of each, after its prediction; see kafbench_ext_advance.
  bool is_frozen = false;
  std::size_t outputs = 1;  ///< see Form
  /// Only if Model::reads_lines(). `asked` and `taught` are then each a signal, latest first, whose
  /// lags are their samples' inputs; see kafbench_ext_delay_line.
  bool is_on_line = false;

  /// The usual lesson, in which each sample is predicted and then learned.
  static Lesson in_step(std::span<const double> inputs, std::span<const double> targets,
                        std::span<double> predictions, std::size_t outputs = 1) {
    return {.asked = inputs,
            .taught = inputs,
            .targets = targets,
            .predictions = predictions,
            .outputs = outputs};
  }

  // In samples. A division would be felt in a step of a few nanoseconds.
  [[nodiscard]] std::size_t asked_count() const {
    return outputs == 1 ? predictions.size() : predictions.size() / outputs;
  }
  [[nodiscard]] std::size_t taught_count() const {
    return outputs == 1 ? targets.size() : targets.size() / outputs;
  }

  [[nodiscard]] bool is_in_step() const {
    return known.empty() && !targets.empty() && !predictions.empty();
  }

  /// `prediction` may be one past the last.
  [[nodiscard]] std::size_t known_before(std::size_t prediction) const {
    if (prediction == asked_count()) return taught_count();
    return known.empty() ? std::min(prediction, taught_count()) : known[prediction];
  }
};

}  // namespace kafbench::host
