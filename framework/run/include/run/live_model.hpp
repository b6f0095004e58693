#pragma once

#include <run/model_file.hpp>

namespace kafbench::run {

/// The model can no longer be trusted, so it must not replace a saved one.
struct Broken : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Steps a deployed model, and watches it for a blow-up. Both calls throw Broken.
class LiveModel {
 public:
  explicit LiveModel(Deployment& deployment) : deployed_(deployment) {}

  /// Predicts, and then learns the target if there is one.
  double answer(std::span<const double> input, std::optional<double> target = {});
  /// The last step may have ruined the model, which no prediction has shown yet.
  void check_last_step();

 private:
  void judge(double prediction, std::optional<double> target);

  Deployment& deployed_;
  std::size_t answers_on_trust_ = 0;
  std::vector<double> last_learned_;
};

}  // namespace kafbench::run
