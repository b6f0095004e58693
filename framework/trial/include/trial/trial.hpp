#pragma once

#include <host/plugin.hpp>
#include <pipeline/samples.hpp>
#include <results/csv.hpp>

namespace kafbench::trial {

/// Measuring decorrelation has a cubic cost, so larger dictionaries are not measured.
inline constexpr std::size_t most_measured_atoms = 300;

/// Which of a run's samples are learned and scored. All of them are predicted, in order.
struct Split {
  std::size_t samples;
  std::size_t learned;  ///< the model is frozen from this sample on
  std::size_t first_scored;
};

/// A point of a test curve.
struct TestPoint {
  std::size_t learned;  ///< samples
  /// Where its test set starts among the test samples. It has as many as the split scores.
  std::size_t first;
};

/// One algorithm with fixed parameters on one split with one seed. Its result, timing apart, is a
/// function of these fields alone.
struct Trial {
  const host::Plugin* plugin;
  host::Values values;
  std::uint64_t seed;
  std::shared_ptr<const pipeline::Samples> samples;
  Split split;
  /// For a baseline: it learns every target of the table once that is in the past, even where the
  /// split freezes the others or a sample is left out. See suite::Algorithm::follows_target.
  bool follows_target = false;
  /// If not null, the scored samples are taken from here, at the same positions. After those it may
  /// have more test sets, for a system that changes.
  std::shared_ptr<const pipeline::Samples> test_samples;
  bool ignores_truth = false;  ///< it is scored against its targets, as tuning usually is
  /// If there are any, no model is run. The plugin estimates these parameters from the samples that
  /// the split would score, which the caller keeps among the unscored ones of the real run.
  std::vector<std::size_t> estimated;
  double scale = 1;  ///< for that

  // What to keep beside the score. Each may be left empty.
  std::vector<std::size_t> bin_edges;  ///< from 0 to split.samples
  std::vector<double> grid;  ///< values of a single input, at which to ask the final model
  std::vector<std::size_t> dictionary_sizes;  ///< at which to ask for the multiplication count
  std::vector<std::size_t> checkpoints;  ///< rising bin edges at which to measure decorrelation,
  std::vector<double> probe_inputs;      ///< over these inputs
  std::size_t loss_stretches = 0;        ///< see results::Entry::losses
  bool appraise = false;                 ///< ask for the model's memory, and score its variance
  bool keep_predictions = false;
  std::size_t error_width = 0;  ///< see results::Entry::errors
  std::vector<TestPoint> test_points;
  /// For the end of each bin, or once for all: the true weight of each input, and then the sum of
  /// the squares of those for inputs that this algorithm is not given.
  std::vector<double> true_weights;
  std::vector<std::size_t> excerpt;  ///< rising samples; see results::Entry::excerpt and influence

  /// Those that the sample at this position is taken from.
  [[nodiscard]] const pipeline::Samples& samples_at(std::size_t position) const {
    return test_samples && position >= split.first_scored ? *test_samples : *samples;
  }
};

struct TrialResult {
  results::Outcome outcome;
  results::Curve mse_curve;
  std::vector<results::Peak> peaks;
  results::Curve losses;
  results::Curve atoms_curve;
  results::Curve fit;
  results::Curve count_curve;
  results::Curve spreads;
  std::optional<results::HeatMap> heat_map;
  results::Predictions predictions;
  std::string processor;  ///< on which it was timed
  results::Curve errors;
  results::Curve test_curve;
  results::Curve msd_curve;
  host::Estimate estimate;
  results::Curve excerpt;
  results::Curve influence;
};

/// Runs it in this process. An error that the plugin reports is in the outcome, and not thrown.
TrialResult run_trial(const Trial& trial);

/// The result of a trial that left none.
TrialResult failed_trial(const Trial& trial, std::string cause);

}  // namespace kafbench::trial
