// Zero-attracting LMS. Chen, Gu and Hero, ICASSP 2009.
//
//   w += step · e u − attraction · sgn(w) / (1 + reweighting · |w|)
//
// The last term keeps idle taps at 0, where they add no noise. With a reweighting it spares the
// large ones, which is the paper's RZA-LMS. The bias is not attracted.

#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/gradient_step.hpp>
#include <common/linear_model.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ZeroAttractingLms : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "za-lms",
        .summary = "Linear LMS that draws its weights towards 0",
        .citation =
            "Y. Chen, Y. Gu and A. O. Hero, \"Sparse LMS for system identification\", ICASSP 2009",
        .parameters = with_bias(
            {GradientStep::parameter(1), StepDecay::parameter(),
             TargetSize::parameter("attraction",
                                   "How far each weight moves towards 0. -1 follows the data, by "
                                   "relative_attraction.")
                 .symbol("ρ"),
             TargetSize::relative("relative_attraction", 0.5,
                                  "With attraction = -1: the bias that it gives a large weight, "
                                  "over that weight's own noise."),
             real("reweighting", 0, "Weights well above 1 over this are hardly attracted.")
                 .symbol("ε")
                 .at_least(0)}),
        .complexity = {"2L + 1; with a reweighting, 4L + 1",
                       [](StepSize size) { return 2 * size.dimension + 1; }},
        .family = families::long_filter,
        .use_when = "Use it to end with a smaller error than lms where most weights should be 0."};
  }

  explicit ZeroAttractingLms(const Settings& settings)
      : LinearModel(settings),
        step_(settings),
        attraction_(TargetSize::given(settings, "attraction")),
        relative_attraction_(settings.real("relative_attraction")),
        reweighting_(settings.real("reweighting")) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double step = step_.next(*this);
    pull_towards_zero(weights().first(taps()),
                      attraction_ ? *attraction_ : automatic_attraction(error, step), reweighting_);
    move(step * error);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return (reweighting_ > 0 ? 4 : 2) * size.dimension + 1;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(step_, errors_);
  }

 private:
  // A weight returns at the rate step · uₗ², and its noise is about √step · |e|.
  double automatic_attraction(double error, double step) {
    const double square =
        std::max(power() - constant() * constant(), 0.0) / static_cast<double>(taps());
    return relative_attraction_ * (step * square) * std::sqrt(step) * errors_.after(error);
  }

  GradientStep step_;
  std::optional<double> attraction_;
  double relative_attraction_;
  double reweighting_;
  TypicalError errors_;
};

}  // namespace

KAFBENCH_PLUGIN(ZeroAttractingLms)
