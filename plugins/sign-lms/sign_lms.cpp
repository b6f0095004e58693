// The sign algorithms. Sayed, Adaptive Filters, 2008, and Gersho, IEEE Trans. Information Theory
// 30(2), 1984.
//
// As `signs` is "error", "data" or "both", w += step · sgn(e) u, or e sgn(u), or sgn(e) sgn(u).

#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class SignLms : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "sign-lms",
        .summary = "Linear LMS on the sign of its error, of its inputs, or of both",
        .citation =
            "A. Gersho, \"Adaptive filtering with binary reinforcement\", IEEE Trans. Information "
            "Theory 30(2), 1984",
        .parameters = with_bias(
            {choice("signs", {"error", "data", "both"}, "What is replaced by its sign."),
             TargetSize::parameter("step", "Step size. -1 follows the data, by relative_step.")
                 .symbol("μ"),
             TargetSize::relative("relative_step", 0.2,
                                  "With step = -1: the share of a typical error that the largest "
                                  "input so far would remove."),
             StepDecay::parameter()}),
        .complexity = {"2L; with signs = \"data\", L + 1; with \"both\", L",
                       [](StepSize size) { return 2 * size.dimension; }},
        .family = families::robust,
        .use_when = "Use it where the target has outliers, or the hardware has few multipliers."};
  }

  explicit SignLms(const Settings& settings)
      : LinearModel(settings),
        signs_error_(settings.choice("signs") != "data"),
        signs_data_(settings.choice("signs") != "error"),
        step_(TargetSize::given(settings, "step")),
        relative_step_(settings.real("relative_step")),
        decay_(settings),
        signs_(length()) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double step = decay_.next(step_ ? *step_ : automatic_step(error));
    const double factor = step * (signs_error_ ? sign_of(error) : error);
    if (signs_data_) {
      take_signs(signs_, regressor());
      move_along(signs_, factor);
    } else {
      move(factor);
    }
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return size.dimension + (signs_data_ ? 0 : size.dimension) + (signs_error_ ? 0 : 1);
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(decay_, peak_reach_, errors_);
  }

 private:
  // A factor of 1 would move the prediction at this input by its `reach`.
  double automatic_step(double error) {
    peak_reach_ = std::max(peak_reach_, signs_data_ ? sum_of_sizes(regressor()) : power());
    const double size = signs_error_ ? errors_.after(error) : 1;
    return peak_reach_ > 0 ? relative_step_ * size / peak_reach_ : 0;
  }

  bool signs_error_;
  bool signs_data_;
  std::optional<double> step_;
  double relative_step_;
  StepDecay decay_;
  double peak_reach_ = 0;
  TypicalError errors_;
  Column signs_;
};

}  // namespace

KAFBENCH_PLUGIN(SignLms)
