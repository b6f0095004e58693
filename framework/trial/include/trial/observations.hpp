// What a trial can be asked to keep beside its MSE. Each has an observer in src/observers/, which
// stores figures in the outcome and curves in the result, under the names that are given here.
#pragma once

#include <results/measure.hpp>
#include <variant>

namespace kafbench::trial {

/// The mean loss by a measure, under its figure's name.
struct Losses {
  results::Scoring scoring;
  std::size_t stretches = 0;  ///< if any, also the curve of Measure::losses_name()

  void serialize(auto& archive) { archive(scoring, stretches); }
};

/// Where its loss by a measure lies. "worst samples" has the few with the greatest, and "worst
/// losses" has theirs and then the sum of all the others. For several series, "series losses" has
/// the mean loss of each.
struct Breakdown {
  results::Scoring scoring;
  void serialize(auto& archive) { archive(scoring); }
};

/// In each bin: "mse", "atoms" if there is a dictionary, and the largest squared error and its
/// sample as "peaks" and "peak samples".
struct LearningCurve {
  std::vector<std::size_t> bin_edges;  ///< from 0 to the number of samples

  void serialize(auto& archive) { archive(bin_edges); }
};

/// "power", the mean square of the scored signal in each bin.
struct SignalPower {
  std::vector<std::size_t> bin_edges;

  void serialize(auto& archive) { archive(bin_edges); }
};

/// "errors"; see results::Entry::errors.
struct FineErrors {
  std::size_t width = 1;

  void serialize(auto& archive) { archive(width); }
};

/// TrialResult::predictions.
struct AllPredictions {
  void serialize(auto& /*archive*/) {}
};

/// "residual", the real part of each target less its prediction, for every sample.
struct Residual {
  void serialize(auto& /*archive*/) {}
};

/// The predictions of some samples, if the trial gets that far.
struct Excerpt {
  std::string curve;                 ///< its name
  std::vector<std::size_t> samples;  ///< rising
  std::vector<results::Lane> lanes;  ///< that it keeps of each

  void serialize(auto& archive) { archive(curve, samples, lanes); }
};

/// "spectrum", that of the scored errors; see results::Entry::spectrum.
struct Spectrum {
  std::size_t length = 0;   ///< of a segment
  std::size_t outputs = 1;  ///< it takes the first so many

  void serialize(auto& archive) { archive(length, outputs); }
};

/// "influence"; see results::Entry::influence.
struct Influence {
  std::vector<std::size_t> samples;  ///< among which each input is shuffled

  void serialize(auto& archive) { archive(samples); }
};

/// "test", the MSE on a test set at each point.
struct TestCurve {
  struct Point {
    std::size_t learned;  ///< samples
    /// Where its test set starts among the test samples. It has as many as the split scores.
    std::size_t first;

    void serialize(auto& archive) { archive(learned, first); }
  };
  std::vector<Point> points;

  void serialize(auto& archive) { archive(points); }
};

/// For a linear model, "msd" at the end of each bin, and the last of those as a figure.
struct WeightError {
  std::vector<std::size_t> bin_edges;
  /// For the end of each bin, or once for all: the true slope of each target in each number of the
  /// input, and then the sum of the squared weights of inputs that this algorithm is not given. A
  /// weight w has the slope w in its input's real part, and jw in the imaginary part.
  std::vector<results::Complex> true_weights;

  void serialize(auto& archive) { archive(bin_edges, true_weights); }
};

/// "spreads" of the eigenvalues, and TrialResult::heat_map.
struct Decorrelation {
  /// Its cost is cubic, so larger dictionaries are not measured.
  static constexpr std::size_t most_atoms = 300;

  std::vector<std::size_t> checkpoints;  ///< rising counts of predictions
  std::vector<double> inputs;            ///< over which it is measured

  void serialize(auto& archive) { archive(checkpoints, inputs); }
};

/// "fit", the final model's answers.
struct Fit {
  std::vector<double> grid;  ///< values of a single input

  void serialize(auto& archive) { archive(grid); }
};

/// "counts" of multiplications in a step.
struct Counts {
  std::vector<std::size_t> dictionary_sizes;

  void serialize(auto& archive) { archive(dictionary_sizes); }
};

/// The model's memory, and how well its variance fits the scored errors.
struct Appraisal {
  void serialize(auto& /*archive*/) {}
};

/// The figures "interval_coverage", "interval_width" and "alarm_rate" of the scored samples, and
/// the ends of each interval in TrialResult::predictions if those are kept.
struct Coverage {
  double level = 0;
  /// The samples, rising, whose intervals are kept as "excerpt lower" and "excerpt upper".
  std::vector<std::size_t> shown;
  std::size_t outputs = 1;  ///< the first so many are

  void serialize(auto& archive) { archive(level, shown, outputs); }
};

/// The figure "negative": the share of scored predictions below 0, if there are some though no
/// target is.
struct Negatives {
  void serialize(auto& /*archive*/) {}
};

using Observation =
    std::variant<Losses, Breakdown, LearningCurve, FineErrors, AllPredictions, Excerpt, Influence,
                 TestCurve, WeightError, Decorrelation, Fit, Counts, Appraisal, SignalPower,
                 Spectrum, Residual, Coverage, Negatives>;

}  // namespace kafbench::trial
