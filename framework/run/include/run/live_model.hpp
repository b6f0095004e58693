#pragma once

#include <run/model_file.hpp>

namespace kafbench::run {

/// The model can no longer be trusted, so it must not replace a saved one.
struct Broken : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Steps a deployed model, and watches it for a blow-up. Every call throws Broken.
class LiveModel {
 public:
  explicit LiveModel(Deployment& deployment) : deployed_(deployment) {}

  /// Predicts, and then learns the target if there is one.
  double answer(std::span<const double> input, std::optional<double> target = {});
  /// The same for many samples. `targets` is empty if they are only to be predicted.
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions);
  /// The last step may have ruined the model, which no prediction has shown yet.
  void check_last_step();

 private:
  void take_block(std::span<const double> inputs, std::span<const double> targets,
                  std::span<double> predictions);
  void judge(double prediction, std::optional<double> target);

  Deployment& deployed_;
  std::size_t answers_on_trust_ = 0;
  std::vector<double> last_learned_;
};

}  // namespace kafbench::run
