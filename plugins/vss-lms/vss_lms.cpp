// LMS with a variable step. Kwong and Johnston, IEEE Trans. Signal Processing 40(7), 1992.
//
//   w += μ e u,   and then   μ = memory · μ + gain · e²,   held between min_step and step.
//
// It starts at `step`. So it learns fast while its errors are large, and finely once they are
// small.

#include <common/families.hpp>
#include <common/gradient_step.hpp>
#include <common/linear_model.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class VariableStepLms : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "vss-lms",
        .summary = "Linear LMS whose step follows its squared error",
        .citation =
            "R. H. Kwong and E. W. Johnston, \"A variable step size LMS algorithm\", IEEE Trans. "
            "Signal Processing 40(7), 1992",
        .parameters =
            with_bias({GradientStep::parameter(1), StepDecay::parameter(),
                       TargetSize::parameter(
                           "min_step", "The least that μ falls to. -1 takes a thirtieth of step."),
                       real("memory", 0.97, "Share of μ that is kept at each step.")
                           .symbol("α")
                           .at_least(0)
                           .at_most(1)
                           .search_near_one(0.8, 0.999),
                       TargetSize::parameter("gain",
                                             "Weight of e² in μ. With -1, μ starts to fall when e² "
                                             "is under a tenth of the targets' mean square.")
                           .symbol("γ")}),
        .complexity = {"2L + 4", [](StepSize size) { return 2 * size.dimension + 4; }},
        .family = families::linear,
        .use_when = "Use it in place of lms to converge fast and still end with a small error."};
  }

  explicit VariableStepLms(const Settings& settings)
      : LinearModel(settings),
        step_(settings),
        min_step_(TargetSize::given(settings, "min_step")),
        memory_(settings.real("memory")),
        gain_(TargetSize::given(settings, "gain")) {
    if (settings.real("step") > 0 && min_step_ > settings.real("step"))
      throw Refusal("min_step is above step, which is the largest that it takes");
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double most = step_.next(*this);
    mu_ = std::min(std::max(mu_, min_step_.value_or(most / 30)), most);
    move(mu_ * error);
    mu_ = memory_ * mu_ + (gain_ ? *gain_ : automatic_gain(target, most)) * error * error;
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(step_, mu_, targets_);
  }

 private:
  double automatic_gain(double target, double most) {
    const double size = targets_.after(target);
    return size > 0 ? 10 * (1 - memory_) * most / (size * size) : 0;
  }

  GradientStep step_;
  std::optional<double> min_step_;
  double memory_;
  std::optional<double> gain_;
  double mu_ = HUGE_VAL;  // before it is held
  TargetSize targets_;
};

}  // namespace

KAFBENCH_PLUGIN(VariableStepLms)
