// How a deployed model finds the scale of its data without looking ahead.
//
// A trial measures the scale on its unscored samples before it starts. A model that is handed one
// sample at a time has only the past. So it keeps its first samples, its "opening". After 2, 4, 8…
// of them it measures the scale on those, starts afresh at that scale, and learns them again. Once
// the opening is whole, the model is the very one that a trial with as many unscored samples has.
#pragma once

#include <deploy/deployment.hpp>

namespace kafbench::deploy {

/// The parameters that are left to a default which follows the scale, and that have an effect.
std::vector<std::size_t> scale_followers(const host::Parameters& parameters,
                                         const host::GivenValues& given, bool is_complex);

/// Until two inputs have differed there is no scale, so the model has learned nothing. It answers
/// with the mean of the targets, which is then the best that any could do. Returns whether
/// that is still so, and it has written the predictions.
bool answer_without_scale(const Deployment& deployment, std::span<double> predictions);

/// Notes a sample that has just been answered, and closes the opening when it is whole. Throws
/// host::ModelError.
void extend_opening(Deployment& deployment, std::span<const double> input,
                    std::span<const double> targets);

/// Notices that an opening has misled, as when a system starts almost silent.
class ScaleWatch {
 public:
  /// Returns the scale of the recent inputs, the first time that it is far above `scale`.
  std::optional<double> see(std::span<const double> inputs, std::size_t dimension, double scale);

 private:
  std::vector<double> points_;
  std::size_t stride_ = 4;
  std::size_t next_ = 0;  // among the inputs to come
  bool has_told_ = false;
};

}  // namespace kafbench::deploy
