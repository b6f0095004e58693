#pragma once

#include <functional>
#include <results/csv.hpp>
#include <schedule/course.hpp>
#include <trial/observations.hpp>
#include <trial/task.hpp>

namespace kafbench::trial {

using schedule::Split;

/// One algorithm with fixed parameters on one split with one seed. Its result, timing apart, is a
/// function of these fields alone.
struct Trial : Task {
  Split split{};
  /// If not null, the scored samples are taken from here, at the same positions. After those it may
  /// have more test sets, for a system that changes.
  std::shared_ptr<const pipeline::Samples> test_samples;
  bool ignores_truth = false;  ///< it is scored against its targets, as tuning usually is
  /// Of a search. A sample with a wild value then counts as no error, so that it cannot decide.
  bool is_draw = false;
  std::vector<Observation> observations;
  /// For a call that names w_true: the weight of each input as it is given them, once for all or
  /// for each sample that is learned. Within that the targets take turns, and on complex data each
  /// weight is two numbers.
  std::vector<double> true_weights;

  /// Those that the sample at this position is taken from.
  [[nodiscard]] const pipeline::Samples& samples_at(std::size_t position) const {
    return test_samples && position >= split.first_scored ? *test_samples : *samples;
  }
  /// Throws host::ModelError.
  [[nodiscard]] std::unique_ptr<host::Model> make_model() const;
};

struct TrialResult {
  results::Outcome outcome;
  std::string processor;  ///< on which it was timed
  /// By the names in observations.hpp. One over time is NaN from where the trial stopped.
  std::map<std::string, results::Curve> curves;
  std::optional<results::HeatMap> heat_map;
  results::Predictions predictions;
  std::vector<host::Output> sets;  ///< of a call: what its figures were taken from
};

/// Is told now and then how many samples have been predicted. May be empty.
using OnProgress = std::function<void(std::size_t samples)>;

/// Runs it in this process. An error that the plugin reports is in the outcome, and not thrown.
TrialResult run_job(const Trial& trial, const OnProgress& on_progress = {});

/// The result of a trial that left none.
TrialResult failed_job(const Trial& trial, std::string cause);

}  // namespace kafbench::trial
