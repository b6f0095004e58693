#pragma once

#include <deploy/deployment.hpp>
#include <utility>

namespace kafbench::deploy {

/// The model can no longer be trusted, so it must not replace a saved one.
struct Broken : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A new model, as its user asks for it.
struct Request {
  host::GivenValues given;
  std::size_t dimension = 0;
  std::uint64_t seed = 1;
  std::optional<double> scale;
  std::size_t opening = 0;  ///< the samples on which it finds a scale, if it needs one and has none
};

/// Rehearses interpreted code first. Throws host::ModelError.
Deployment start(const host::Plugin& plugin, const Request& request);

/// Steps a deployed model, and watches it for a blow-up. Every call throws Broken.
class LiveModel {
 public:
  /// From start(), from_model_file() or deploy_trained().
  explicit LiveModel(Deployment deployment) : deployed_(std::move(deployment)) {}

  [[nodiscard]] Deployment& deployment() { return deployed_; }
  [[nodiscard]] const Deployment& deployment() const { return deployed_; }
  /// One that has learned the same, without the pipeline.
  [[nodiscard]] LiveModel copy() const;

  /// Predicts, and then learns the target if there is one. It passes over a sample with an absurd
  /// value, and answers NaN if that is an input; see pipeline::Magnitude.
  double answer(std::span<const double> input, std::optional<double> target = {});
  /// The same for many samples. `targets` is empty if they are only to be predicted.
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions);
  /// For a model with a pipeline, which has no opening.
  void take(const host::Lesson& lesson);

  /// Answers may from now on be of the size of this target.
  void allow_for(double target);
  /// Sentences on the samples that it has passed over, since the last call.
  std::vector<std::string> take_remarks() { return std::exchange(remarks_, {}); }

  /// The last step may have ruined the model, which no prediction has shown yet.
  void check_last_step();

 private:
  bool believes_all(std::span<const double> inputs, std::span<const double> targets);
  bool believes(std::span<const double> input, const double* target);
  void pass_over(std::span<const double> input, const double* target, double& prediction);
  void take_believed(std::span<const double> inputs, std::span<const double> targets,
                     std::span<double> predictions);
  void take_block(std::span<const double> inputs, std::span<const double> targets,
                  std::span<double> predictions);
  void judge(double prediction, std::optional<double> target);
  [[noreturn]] void fail(const host::ModelError& error) const;

  Deployment deployed_;
  std::size_t answers_on_trust_ = 0;
  std::vector<double> last_learned_;
  std::vector<std::string> remarks_;
};

}  // namespace kafbench::deploy
