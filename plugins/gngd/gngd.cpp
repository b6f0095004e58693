// Generalised normalised gradient descent. Mandic, IEEE Signal Processing Letters 11(2), 2004.
//
// NLMS whose regularization ε follows its own gradient. With ′ for the sample before:
//
//   ε −= adaptation · step · e e′ uᵀu′ / (‖u′‖² + ε)²,   and then   w += step · e u / (‖u‖² + ε)
//
// The paper lets ε fall without limit, and so through −‖u‖². Here it stays above a thousandth of
// where it started.

#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Gngd : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "gngd",
        .summary = "Linear NLMS that learns its own regularization",
        .citation =
            "D. P. Mandic, \"A generalized normalized gradient descent algorithm\", IEEE Signal "
            "Processing Letters 11(2), 2004",
        .parameters =
            with_bias({parameters::relaxed_step(0.5), StepDecay::parameter(),
                       real("regularization", 0.1, "Where ε starts.")
                           .symbol("ε₀")
                           .above(0)
                           .times_scale(2)
                           .log_search(1e-3, 10),
                       TargetSize::parameter(
                           "adaptation",
                           "Step size of ε. -1 follows the sizes of the inputs and the targets.")
                           .symbol("ρ")}),
        .complexity = {"4L + 8", [](StepSize size) { return 4 * size.dimension + 8; }},
        .family = families::linear,
        .use_when =
            "Use it in place of nlms where the inputs fade, or no one step suits throughout."};
  }

  explicit Gngd(const Settings& settings)
      : LinearModel(settings),
        step_(settings.real("step")),
        decay_(settings),
        adaptation_(TargetSize::given(settings, "adaptation")),
        epsilon_(settings.real("regularization")),
        least_epsilon_(epsilon_ / 1000),
        last_input_(taps(), 1) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double step = decay_.next(step_);

    const double likeness = dot(u, last_input_[0]) + constant() * constant();
    const double divisor = last_power_ + epsilon_;
    epsilon_ -= step * (adaptation_ ? *adaptation_ : automatic_adaptation(target)) / divisor *
                error * last_error_ * likeness / divisor;
    epsilon_ = std::max(least_epsilon_, epsilon_);
    move(step * error / (power() + epsilon_));

    is_on_line() ? last_input_.shift(u[0]) : last_input_.push(u);
    last_error_ = error;
    last_power_ = power();
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(decay_, epsilon_, last_input_, last_error_, last_power_, inputs_, targets_);
  }

 private:
  // It has the unit ‖u‖⁴ / d².
  double automatic_adaptation(double target) {
    const double input = inputs_.after(std::sqrt(power()));
    const double size = targets_.after(target);
    return size > 0 ? 0.01 * (input * input / size) * (input * input / size) : 0;
  }

  double step_;
  StepDecay decay_;
  std::optional<double> adaptation_;
  double epsilon_;
  double least_epsilon_;
  InputHistory last_input_;
  double last_error_ = 0;
  double last_power_ = 0;
  TargetSize inputs_;
  TargetSize targets_;
};

}  // namespace

KAFBENCH_PLUGIN(Gngd)
