#pragma once

#include <datasets/moments.hpp>
#include <trial/trial.hpp>

namespace kafbench::trial {

/// Gathers a trial's errors into its result: the score, the curves and the predictions.
class Score {
 public:
  /// The result's curves are NaN until their samples have been added.
  Score(const Trial& trial, TrialResult& result);

  /// Takes each sample in order. Returns false if the error, or their sum, is not finite.
  bool add(std::size_t sample, double target, double truth, double prediction);
  /// For each scored sample, or for none.
  void add_variance(double error, double variance);

  void end_bin(std::size_t bin);
  void finish();

 private:
  void end_stretch();
  [[nodiscard]] std::size_t stretch_start(std::size_t stretch) const;

  const Trial& trial_;
  TrialResult& result_;
  std::size_t scored_;

  double squares_ = 0;
  double sizes_ = 0;
  std::size_t wrong_signs_ = 0;
  bool is_binary_ = true;
  double error_squares_ = 0;
  std::size_t error_samples_ = 0;
  std::size_t error_ = 0;
  datasets::Moments targets_;
  double bin_squares_ = 0;
  results::Peak peak_;
  std::size_t stretch_ = 0;
  std::size_t stretch_end_;
  double stretch_squares_ = 0;
  std::optional<results::Calibration> sums_;
};

}  // namespace kafbench::trial
