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
  Signature signature;
  std::uint64_t seed = 1;
  std::optional<double> scale;
  std::size_t opening = 0;  ///< the samples on which it finds a scale, if it needs one and has none
};

/// Why a parameter that is given has no meaning for such samples. Empty if all of them have one.
std::string why_unsuited(const host::Plugin& plugin, const host::GivenValues& given,
                         bool is_complex);

/// Rehearses interpreted code first. The deployment has the signature as its plugin is given it.
/// Throws host::ModelError, also for a parameter that does not suit.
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

  /// Predicts each sample, and then learns it. `targets` is empty if they are only to be predicted.
  /// It passes over a sample with an absurd value, and answers NaN if that is an input; see
  /// pipeline::Magnitude. All three have as many numbers for a sample as the deployment's shape
  /// says.
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions);
  /// For a model with a pipeline, which has no opening.
  void take(const host::Lesson& lesson);

  /// Answers may from now on be of the size of these targets, which are those of any samples.
  void allow_for(std::span<const double> targets);
  /// Sentences on the samples that it has passed over, since the last call.
  std::vector<std::string> take_remarks() { return std::exchange(remarks_, {}); }

  /// The last step may have ruined the model, which no prediction has shown yet.
  void check_last_step();

 private:
  void require_lags(std::span<const double> inputs);
  bool believes_all(std::span<const double> inputs, std::span<const double> targets);
  bool believes(std::span<const double> input, std::span<const double> targets);
  void pass_over(std::span<const double> input, std::span<const double> targets,
                 std::span<double> predictions);
  void take_believed(std::span<const double> inputs, std::span<const double> targets,
                     std::span<double> predictions);
  void take_block(std::span<const double> inputs, std::span<const double> targets,
                  std::span<double> predictions);
  struct Verdict {
    std::size_t sound;  // samples, from the first
    std::string fault;  // of the next one, if there is one
  };
  Verdict judge(std::span<const double> predictions, std::span<const double> targets,
                bool is_learning);
  void judge_target(TargetState& target, std::span<const double> predictions,
                    std::span<const double> targets, std::size_t early, Verdict& verdict) const;
  void require(const Verdict& verdict) const;
  [[noreturn]] void fail(const host::ModelError& error) const;

  Deployment deployed_;
  std::size_t answers_on_trust_ = 0;
  std::vector<double> last_learned_;
  std::size_t jumps_ = 0;      // the latest inputs in a row that did not go on along a delay line
  std::vector<double> sizes_;  // room that each call uses again
  std::vector<std::string> remarks_;
};

}  // namespace kafbench::deploy
