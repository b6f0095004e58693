#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <datasets/moments.hpp>
#include <datasets/table.hpp>
#include <host/model.hpp>
#include <run/trial.hpp>

#include "decorrelation.hpp"

namespace kafbench::run {
namespace {

using results::Status;

using datasets::no_value;

// Ends a trial early.
struct Stop {
  Status status;
  std::size_t sample;
  std::string cause;
};

class Runner {
 public:
  Runner(const Trial& trial, TrialResult& result)
      : trial_(trial),
        result_(result),
        dimension_(trial.samples->layout().dimension()),
        model_(*trial.plugin, trial.values, dimension_, trial.seed),
        decorrelation_(trial.probe_inputs, dimension_) {}

  void run() {
    for (const std::size_t size : trial_.dictionary_sizes) {
      if (const auto count = model_.multiplications_at(size)) result_.count_curve.push_back(*count);
    }
    if (trial_.bin_edges.empty()) run_samples(0, trial_.split.samples);
    for (std::size_t bin = 0; bin + 1 < trial_.bin_edges.size(); ++bin) {
      const std::size_t first = trial_.bin_edges[bin];
      const std::size_t end = trial_.bin_edges[bin + 1];
      bin_squares_ = 0;
      run_samples(first, end);
      result_.mse_curve[bin] = bin_squares_ / static_cast<double>(end - first);
      if (const auto atoms = model_.atoms()) result_.atoms_curve[bin] = static_cast<double>(*atoms);
      if (const auto at = std::ranges::find(trial_.checkpoints, end);
          at != trial_.checkpoints.end()) {
        result_.spreads[at - trial_.checkpoints.begin()] = decorrelation_.measure(model_);
      }
    }
    finish();
  }

 private:
  void run_samples(std::size_t first, std::size_t end) {
    const std::size_t most = std::clamp<std::size_t>(8192 / dimension_, 1, 1024);
    while (first < end) {
      const bool learning = first < trial_.split.learned;
      const std::size_t stop = std::min({end, first + most, learning ? trial_.split.learned : end});
      run_block(first, stop - first, learning);
      first = stop;
    }
  }

  void run_block(std::size_t first, std::size_t count, bool learning) {
    // With a delay, the block starts with the samples whose targets are only now becoming known.
    const std::size_t waiting =
        learning ? std::min(trial_.samples->layout().delay() - 1, first) : 0;
    trial_.samples->read(first - waiting, waiting + count, block_);
    // What a plugin fails to write must not pass for a prediction.
    predictions_.assign(count, no_value);
    done_ = 0;
    try {
      if (learning) {
        double blind = no_value;
        model_.predict(input(waiting), {&blind, 1});
        learn_block(waiting);
        check_no_peeking(first, blind, block_.targets[waiting]);
      } else {
        model_.predict(block_.inputs, predictions_);
      }
    } catch (const host::ModelError& error) {
      const std::size_t valid = done_ + error.sample();
      record(first, waiting, valid);
      throw Stop{Status::failed, first + valid, error.what()};
    }
    record(first, waiting, count);
  }

  void learn_block(std::size_t waiting) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t lag = trial_.samples->layout().delay() - 1;
    if (lag == 0) {
      model_.process(block_.inputs, block_.targets, predictions_);
      steps_ += predictions_.size();
    }
    // Sample n is learned just before sample n + delay is predicted.
    for (; lag > 0 && done_ < predictions_.size(); ++done_) {
      const std::size_t n = waiting + done_;
      model_.predict(input(n), {&predictions_[done_], 1});
      if (n < lag) continue;
      double late = 0;
      model_.process(input(n - lag), {&block_.targets[n - lag], 1}, {&late, 1});
      ++steps_;
    }
    learning_time_ += std::chrono::steady_clock::now() - start;
  }

  // process() is handed the targets, so the first prediction of each block is checked against one
  // made without its target. The margin lets the two round differently.
  void check_no_peeking(std::size_t sample, double blind, double target) const {
    if (std::abs(predictions_[0] - blind) >
        0.01 * std::abs(target - blind) + 1e-6 * std::abs(blind)) {
      throw Stop{Status::failed, sample,
                 "its prediction changed once it had the target; see kafbench check-plugin"};
    }
  }

  [[nodiscard]] std::span<const double> input(std::size_t n) const {
    return std::span(block_.inputs).subspan(n * dimension_, dimension_);
  }

  void record(std::size_t first, std::size_t waiting, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const double truth = block_.truths[waiting + i];
      const double prediction = predictions_[i] + block_.offsets[waiting + i];
      if (trial_.keep_predictions) {
        result_.predictions.targets.push_back(truth);
        result_.predictions.predictions.push_back(prediction);
      }
      const double square = (truth - prediction) * (truth - prediction);
      bin_squares_ += square;
      if (first + i >= trial_.split.first_scored) {
        scored_squares_ += square;
        scored_targets_.add(truth);
      }
      if (!std::isfinite(square + scored_squares_)) {
        throw Stop{Status::diverged, first + i, fmt::format("it predicted {:.3g}", prediction)};
      }
    }
  }

  void finish() {
    results::Outcome& outcome = result_.outcome;
    outcome.scored = trial_.split.samples - trial_.split.first_scored;
    outcome.mse = scored_squares_ / static_cast<double>(outcome.scored);
    outcome.target_variance = scored_targets_.variance();
    const auto steps = static_cast<double>(std::max<std::size_t>(steps_, 1));
    outcome.ns_per_sample = learning_time_.count() / steps;
    if (const auto atoms = model_.atoms()) outcome.atoms = static_cast<double>(*atoms);
    if (const auto total = model_.total_multiplications()) outcome.multiplications = *total / steps;
    result_.heat_map = decorrelation_.heat_map();
    if (trial_.grid.empty()) return;

    std::vector<double> inputs;
    for (const double value : trial_.grid) inputs.push_back(trial_.samples->standardized(0, value));
    result_.fit.assign(inputs.size(), no_value);
    model_.predict(inputs, result_.fit);
    for (double& value : result_.fit) value += trial_.samples->target_mean();
  }

  const Trial& trial_;
  TrialResult& result_;
  std::size_t dimension_;
  host::Model model_;
  Decorrelation decorrelation_;

  datasets::Block block_;
  std::vector<double> predictions_;
  std::size_t done_ = 0;  // samples of the block that earlier calls have finished

  double bin_squares_ = 0;
  double scored_squares_ = 0;
  datasets::Moments scored_targets_;
  std::size_t steps_ = 0;
  std::chrono::duration<double, std::nano> learning_time_{0};
};

}  // namespace

TrialResult run_trial(const Trial& trial) {
  TrialResult result;
  result.mse_curve.assign(std::max<std::size_t>(trial.bin_edges.size(), 1) - 1, no_value);
  if (trial.plugin->extensions().dictionary != nullptr) result.atoms_curve = result.mse_curve;
  result.spreads.assign(trial.checkpoints.size(), no_value);
  result.predictions.first_scored = trial.split.first_scored;
  try {
    Runner(trial, result).run();
  } catch (const Stop& stop) {
    result.outcome = {.status = stop.status, .cause = stop.cause, .stopped_at = stop.sample};
  } catch (const host::ModelError& error) {
    result.outcome = {.status = Status::failed, .cause = error.what()};
  }
  result.outcome.instruction_set = trial.plugin->instruction_set();
  return result;
}

}  // namespace kafbench::run
