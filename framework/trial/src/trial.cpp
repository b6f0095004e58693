#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/table.hpp>
#include <host/model.hpp>
#include <trial/divergence.hpp>
#include <trial/trial.hpp>

#include <trial/machine.hpp>
#include "decorrelation.hpp"
#include "influence.hpp"
#include "score.hpp"
#include "test_error.hpp"
#include "weight_error.hpp"

namespace kafbench::trial {
namespace {

using results::Status;

using datasets::no_value;

// Ends a trial early.
struct Stop {
  Status status;
  std::size_t sample;
  std::string cause;
};

// Whether learning each sample in turn gives a model every target, from the first sample's on, as
// soon as it is in the past.
bool learns_every_row(const Trial& trial) {
  const pipeline::Samples& samples = *trial.samples;
  const std::size_t last = trial.split.samples - 1;
  return trial.split.learned == trial.split.samples && samples.layout().delay() == 1 &&
         samples.target_row(last) - samples.target_row(0) == last;
}

// The model is looked at between two samples.
struct Pause {
  enum class Purpose { decorrelation, test_curve, weights };

  std::size_t after;  // so many predictions
  Purpose purpose;
  std::size_t index;  // in that curve
};

std::vector<Pause> plan_pauses(const Trial& trial) {
  std::vector<Pause> pauses;
  for (std::size_t i = 0; i < trial.checkpoints.size(); ++i)
    pauses.push_back({trial.checkpoints[i], Pause::Purpose::decorrelation, i});
  const std::size_t lag = trial.samples->layout().delay() - 1;
  for (std::size_t i = 0; i < trial.test_points.size() && !trial.follows_target; ++i) {
    const std::size_t learned = trial.test_points[i].learned;
    pauses.push_back({learned == 0 ? 0 : learned + lag, Pause::Purpose::test_curve, i});
  }
  for (std::size_t i = 1; i < trial.bin_edges.size() && !trial.true_weights.empty(); ++i)
    pauses.push_back({trial.bin_edges[i], Pause::Purpose::weights, i - 1});
  std::ranges::stable_sort(pauses, {}, &Pause::after);
  return pauses;
}

class Runner {
 public:
  Runner(const Trial& trial, TrialResult& result)
      : trial_(trial),
        result_(result),
        dimension_(trial.samples->layout().dimension()),
        model_(trial.plugin->create(trial.values, dimension_, trial.seed)),
        counts_rows_(trial.plugin->ignores_inputs() &&
                     std::ranges::is_sorted(std::span(*trial.samples->rows())
                                                .first(std::min(trial.split.samples,
                                                                trial.samples->rows()->size()))) &&
                     model_->start_clock(trial.samples->layout().steps_ahead())),
        is_by_series_(trial.plugin->ignores_inputs() && trial.samples->layout().series > 1),
        follows_row_by_row_((trial.follows_target || counts_rows_ || is_by_series_) &&
                            !learns_every_row(trial)),
        decorrelation_(trial.probe_inputs, dimension_),
        test_error_(trial),
        score_(trial, result) {
    while (is_by_series_ && others_.size() + 1 < trial.samples->layout().series) {
      others_.push_back(trial.plugin->create(trial.values, dimension_, trial.seed));
      if (counts_rows_) others_.back()->start_clock(trial.samples->layout().steps_ahead());
    }
  }

  void run() {
    for (const std::size_t size : trial_.dictionary_sizes) {
      if (const auto count = model_->multiplications_at(size))
        result_.count_curve.push_back(*count);
    }
    show_guard_the_start();
    std::size_t first = 0;
    for (const Pause& pause : plan_pauses(trial_)) {
      run_samples(first, pause.after);
      first = pause.after;
      observe(pause);
    }
    run_samples(first, trial_.split.samples);
    finish();
  }

 private:
  void observe(const Pause& pause) {
    if (pause.purpose == Pause::Purpose::decorrelation) {
      result_.spreads[pause.index] = decorrelation_.measure(*model_);
    } else if (pause.purpose == Pause::Purpose::test_curve) {
      // Its answers depend on the time or the series, and not on the test inputs.
      if (counts_rows_ || is_by_series_) return;
      const double mse = test_error_.measure(*model_, trial_.test_points[pause.index]);
      if (!std::isfinite(mse))
        throw Stop{Status::diverged, pause.after, "its error on the test set is not finite"};
      result_.test_curve[pause.index] = mse;
    } else if (!result_.msd_curve.empty()) {
      result_.outcome.msd = weight_error(*model_, trial_, pause.index);
      result_.msd_curve[pause.index] = result_.outcome.msd.value_or(no_value);
      if (!result_.outcome.msd) result_.msd_curve.clear();
    }
  }

  // The transforms may rest on any of the known targets, and so may the first prediction.
  void show_guard_the_start() {
    const pipeline::Samples& samples = *trial_.samples;
    const std::vector<double>& targets = samples.table()->columns[samples.layout().target].values;
    const std::size_t count =
        std::min(std::max(samples.known(), DivergenceGuard::fewest_targets), samples.size());
    for (std::size_t n = 0; n < count; ++n) guard_.see(targets[samples.target_row(n)] - center());
  }

  // A centred target is judged as the algorithm has it, or its offset would hide a blow-up.
  [[nodiscard]] double center() const {
    return trial_.samples->layout().is_differenced() ? 0 : trial_.samples->target_mean();
  }

  void run_samples(std::size_t first, std::size_t end) {
    const std::size_t most = std::clamp<std::size_t>(8192 / dimension_, 32, 1024);
    while (first < end) {
      const bool learning = first < trial_.split.learned;
      std::size_t stop = std::min({end, first + most, learning ? trial_.split.learned : end});
      if (first < trial_.split.first_scored) stop = std::min(stop, trial_.split.first_scored);
      run_block(first, stop - first, learning);
      first = stop;
    }
  }

  void run_block(std::size_t first, std::size_t count, bool learning) {
    // With a delay, the block starts with the samples whose targets are only now becoming known.
    const std::size_t waiting = learning && !follows_row_by_row_
                                    ? std::min(trial_.samples->layout().delay() - 1, first)
                                    : 0;
    trial_.samples_at(first).read(first - waiting, waiting + count, block_);
    // What a plugin fails to write must not pass for a prediction.
    predictions_.assign(count, no_value);
    const bool with_variances =
        trial_.appraise && first >= trial_.split.first_scored && model_->has_variance();
    variances_.assign(with_variances ? count : 0, no_value);
    marks_.clear();
    for (std::size_t edge = bin_ + 1;
         edge < trial_.bin_edges.size() && trial_.bin_edges[edge] <= first + count; ++edge)
      marks_.push_back(trial_.bin_edges[edge] - first);
    atoms_.assign(marks_.size(), no_value);
    done_ = 0;
    try {
      if (trial_.follows_target && first == 0) learn_rows_before(0, input(0));
      if (follows_row_by_row_) {
        follow_block(first);
      } else if (learning) {
        model_->learn({block_.inputs, block_.targets, trial_.samples->layout().delay() - 1,
                       predictions_, variances_, marks_, atoms_});
      } else {
        predict_block();
      }
    } catch (const host::ModelLost&) {
      throw;
    } catch (const host::ModelError& error) {
      const std::size_t valid = done_ + error.sample();
      record(first, waiting, valid);
      throw Stop{Status::failed, first + valid, error.what()};
    }
    if (!model_->has_variance()) variances_.clear();
    record(first, waiting, count);
  }

  void predict_block() {
    if (const auto atoms = model_->atoms()) std::ranges::fill(atoms_, static_cast<double>(*atoms));
    model_->predict(block_.inputs, predictions_);
    if (!variances_.empty()) model_->predict_variance(block_.inputs, variances_);
  }

  // Whether an algorithm learns the target in this row. Rows must be asked about in order.
  bool is_learned(std::size_t row) {
    const Split& split = trial_.split;
    const std::size_t end =
        split.learned == split.samples
            ? split.samples
            : split.learned - std::min(split.learned, trial_.samples->layout().delay() - 1);
    if (next_learned_ >= end || trial_.samples->target_row(next_learned_) != row) return false;
    ++next_learned_;
    return true;
  }

  host::Model& model_for(std::size_t row) {
    const std::size_t series = row % (others_.size() + 1);
    return series == 0 ? *model_ : *others_[series - 1];
  }

  // A baseline learns the targets that have become known by this sample, and that it has not had.
  void learn_rows_before(std::size_t sample, std::span<const double> any_input) {
    const pipeline::Samples& samples = trial_.samples_at(sample);
    for (; next_row_ + samples.layout().delay() <= samples.target_row(sample); ++next_row_) {
      const double target = trial_.follows_target || is_learned(next_row_)
                                ? samples.pipeline().target_in_row(*samples.table(), next_row_)
                                : no_value;
      if (std::isnan(target)) {
        if (counts_rows_) model_for(next_row_).skip_row();
        continue;
      }
      guard_.see(target);
      double unused = 0;
      model_for(next_row_).learn(
          {.inputs = any_input, .targets = {&target, 1}, .predictions = {&unused, 1}});
    }
  }

  void follow_block(std::size_t first) {
    for (; done_ < predictions_.size(); ++done_) {
      learn_rows_before(first + done_, input(done_));
      host::Model& model = model_for(trial_.samples_at(first).target_row(first + done_));
      if (!variances_.empty()) model.predict_variance(input(done_), {&variances_[done_], 1});
      model.predict(input(done_), {&predictions_[done_], 1});
    }
    if (const auto atoms = model_->atoms()) std::ranges::fill(atoms_, static_cast<double>(*atoms));
  }

  [[nodiscard]] std::span<const double> input(std::size_t n) const {
    return std::span(block_.inputs).subspan(n * dimension_, dimension_);
  }

  void record(std::size_t first, std::size_t waiting, std::size_t count) {
    for (std::size_t i = 0, mark = 0; i < count; ++i) {
      const double target = block_.observed[waiting + i];
      const double truth = trial_.ignores_truth ? target : block_.truths[waiting + i];
      const double prediction = predictions_[i] + block_.offsets[waiting + i];
      // A predictive variance is that of the target, noise included.
      if (!variances_.empty()) score_.add_variance(target - prediction, variances_[i]);
      guard_.see(target - center());
      // A difference starts from an earlier target.
      guard_.see(block_.offsets[waiting + i] - center());
      if (!score_.add(first + i, target, truth, prediction) ||
          !guard_.admits(prediction - center()))
        throw Stop{Status::diverged, first + i, guard_.describe(prediction - center())};
      for (; mark < marks_.size() && marks_[mark] == i + 1; ++mark, ++bin_) {
        score_.end_bin(bin_);
        if (!result_.atoms_curve.empty()) result_.atoms_curve[bin_] = atoms_[mark];
      }
    }
  }

  void finish() {
    results::Outcome& outcome = result_.outcome;
    score_.finish();
    // Such a baseline has every past target wherever its training stops, so its score stays the
    // same.
    if (trial_.follows_target) std::ranges::fill(result_.test_curve, outcome.mse);
    if (!model_->has_variance()) outcome.calibration.reset();
    const host::Effort effort = model_->effort();
    const auto steps = static_cast<double>(std::max<std::size_t>(effort.steps, 1));
    outcome.ns_per_sample = effort.nanoseconds / steps;
    if (const auto bytes = trial_.appraise ? model_->bytes() : std::nullopt)
      outcome.bytes = static_cast<double>(*bytes);
    if (const auto atoms = model_->atoms()) outcome.atoms = static_cast<double>(*atoms);
    if (const auto total = model_->total_multiplications())
      outcome.multiplications = *total / steps;
    result_.heat_map = decorrelation_.heat_map();
    result_.influence = measure_influence(*model_, trial_);
    if (trial_.grid.empty()) return;

    std::vector<double> inputs;
    for (const double value : trial_.grid)
      inputs.push_back(trial_.samples->pipeline().scaled(0, trial_.split.samples, value));
    result_.fit.assign(inputs.size(), no_value);
    model_->predict(inputs, result_.fit);
    for (double& value : result_.fit) value += trial_.samples->target_mean();
  }

  const Trial& trial_;
  TrialResult& result_;
  std::size_t dimension_;
  std::unique_ptr<host::Model> model_;
  bool counts_rows_;   // so it is told of each row that it does not learn
  bool is_by_series_;  // a baseline has a model for each, since no input can tell it which is which
  std::vector<std::unique_ptr<host::Model>> others_;
  bool follows_row_by_row_;
  Decorrelation decorrelation_;
  TestError test_error_;
  Score score_;

  pipeline::Block block_;
  std::vector<double> predictions_;
  std::vector<double> variances_;   // empty unless they are scored
  std::vector<std::size_t> marks_;  // where bins end
  std::vector<double> atoms_;       // at those
  std::size_t done_ = 0;            // samples of the block that earlier calls have finished

  std::size_t bin_ = 0;
  std::size_t next_row_ = 0;  // of the table, for a baseline that follows the target
  std::size_t next_learned_ = 0;
  DivergenceGuard guard_;
};

host::Estimate estimate_parameters(const Trial& trial) {
  pipeline::Block block;
  trial.samples->read(trial.split.first_scored, trial.split.samples - trial.split.first_scored,
                      block);
  return trial.plugin->estimate(trial.values, trial.estimated,
                                {block.inputs, block.targets, trial.scale}, trial.seed);
}

TrialResult blank_result(const Trial& trial) {
  TrialResult result{.processor = processor_name()};
  result.mse_curve.assign(std::max<std::size_t>(trial.bin_edges.size(), 1) - 1, no_value);
  if (trial.plugin->offers().dictionary) result.atoms_curve = result.mse_curve;
  result.peaks.assign(result.mse_curve.size(), {no_value});
  result.losses.assign(trial.loss_stretches, no_value);
  result.spreads.assign(trial.checkpoints.size(), no_value);
  if (trial.error_width > 0)
    result.errors.assign((trial.split.samples - 1) / trial.error_width + 1, no_value);
  result.test_curve.assign(trial.test_points.size(), no_value);
  if (!trial.true_weights.empty()) result.msd_curve = result.mse_curve;
  result.predictions.first_scored = trial.split.first_scored;
  return result;
}

}  // namespace

TrialResult failed_trial(const Trial& trial, std::string cause) {
  TrialResult result = blank_result(trial);
  result.outcome = {.status = Status::failed, .cause = std::move(cause)};
  return result;
}

TrialResult run_trial(const Trial& trial) {
  TrialResult result = blank_result(trial);
  try {
    if (trial.estimated.empty()) {
      Runner(trial, result).run();
    } else {
      result.estimate = estimate_parameters(trial);
    }
  } catch (const Stop& stop) {
    result.outcome = {.status = stop.status, .cause = stop.cause, .stopped_at = stop.sample};
  } catch (const host::ModelError& error) {
    result.outcome = {.status = Status::failed, .cause = error.what()};
  }
  result.outcome.instruction_set = trial.plugin->instruction_set();
  return result;
}

}  // namespace kafbench::trial
