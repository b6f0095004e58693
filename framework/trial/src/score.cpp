#include "score.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace kafbench::trial {

Score::Score(const Trial& trial, TrialResult& result)
    : trial_(trial),
      result_(result),
      scored_(trial.split.samples - trial.split.first_scored),
      stretch_end_(trial.loss_stretches > 0 ? stretch_start(1) : 0) {}

bool Score::add(std::size_t sample, double target, double truth, double prediction) {
  if (trial_.keep_predictions) {
    result_.predictions.targets.push_back(target);
    if (trial_.samples->layout().truth) result_.predictions.truths.push_back(truth);
    result_.predictions.predictions.push_back(prediction);
  }
  if (const std::size_t next = result_.excerpt.size();
      next < trial_.excerpt.size() && trial_.excerpt[next] == sample)
    result_.excerpt.push_back(prediction);
  const double square = (truth - prediction) * (truth - prediction);
  bin_squares_ += square;
  error_squares_ += square;
  if (++error_samples_ == trial_.error_width ||
      (trial_.error_width > 0 && sample + 1 == trial_.split.samples))
    result_.errors[error_++] =
        std::exchange(error_squares_, 0) / static_cast<double>(std::exchange(error_samples_, 0));
  if (square >= peak_.square) peak_ = {square, sample};
  if (sample >= trial_.split.first_scored) {
    squares_ += square;
    stretch_squares_ += square;
    targets_.add(truth);
    sizes_ += std::abs(truth - prediction);
    is_binary_ = is_binary_ && std::abs(truth) == 1;
    wrong_signs_ += truth * prediction > 0 ? 0 : 1;  // a prediction of 0 decides nothing
    if (sample + 1 == stretch_end_) end_stretch();
  }
  return std::isfinite(square + squares_);
}

void Score::add_variance(double error, double variance) {
  constexpr double reach = 1.959963984540054;  // of the central 95% of a standard normal
  if (!sums_) sums_.emplace();
  sums_->coverage += error * error <= reach * reach * variance ? 1 : 0;
  sums_->log_density -= (std::log(2 * std::numbers::pi * variance) + error * error / variance) / 2;
}

void Score::end_bin(std::size_t bin) {
  const std::size_t samples = trial_.bin_edges[bin + 1] - trial_.bin_edges[bin];
  result_.mse_curve[bin] = std::exchange(bin_squares_, 0) / static_cast<double>(samples);
  result_.peaks[bin] = std::exchange(peak_, {});
}

void Score::finish() {
  results::Outcome& outcome = result_.outcome;
  const auto count = static_cast<double>(scored_);
  outcome.scored = scored_;
  outcome.mse = squares_ / count;
  outcome.target_variance = targets_.variance();
  outcome.mae = sizes_ / count;
  if (is_binary_) outcome.ber = static_cast<double>(wrong_signs_) / count;
  if (trial_.samples->layout().horizon == 0)
    outcome.echo_power = targets_.variance() + targets_.mean() * targets_.mean();
  if (sums_) outcome.calibration = {sums_->coverage / count, sums_->log_density / count};
}

// Stretches differ in length by a sample, so each sum is over their mean length. The mean of the
// losses is then the score itself.
void Score::end_stretch() {
  const double length = static_cast<double>(scored_) / static_cast<double>(trial_.loss_stretches);
  result_.losses[stretch_++] = std::exchange(stretch_squares_, 0) / length;
  stretch_end_ = stretch_start(stretch_ + 1);
}

std::size_t Score::stretch_start(std::size_t stretch) const {
  return trial_.split.first_scored +
         (stretch * scored_ + trial_.loss_stretches - 1) / trial_.loss_stretches;
}

}  // namespace kafbench::trial
