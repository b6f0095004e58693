// Least mean squares. Widrow and Hoff, IRE WESCON Convention Record 4, 1960.
//
// w = (1 − step · leakage) w + step · e u*, where * is the conjugate.
#include <common/families.hpp>
#include <common/gradient_step.hpp>
#include <common/linear_model.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

template <class Number>
class Lms : public LinearModelOf<Number> {
 public:
  static Description describe() {
    return {.id = "lms",
            .summary = "Linear filter, by least mean squares",
            .citation =
                "B. Widrow and M. E. Hoff, \"Adaptive switching circuits\", IRE WESCON Convention "
                "Record 4, 1960",
            .version = "2",
            .state_version = 2,
            .parameters = Lms::with_bias_and_conjugates(
                {GradientStep::parameter(1), StepDecay::parameter(), Lms::leakage()}),
            .complexity = {"2L + 1", Lms<double>::count},
            .family = families::linear,
            .use_when = "Use it as the textbook reference, with a step that you set.",
            .complex_complexity = {"8L + 2", Lms<Complex>::count}};
  }

  static double count(StepSize size) {
    return is_complex<Number> ? 8 * size.dimension + 2 : 2 * size.dimension + 1;
  }

  explicit Lms(const Settings& settings)
      : LinearModelOf<Number>(settings), step_(settings), leakage_(settings.real("leakage")) {}

  Number learn(InputOf<Number> u, Number target) {
    const Number prediction = this->predict(u);
    const double step = step_.next(*this, leakage_);
    this->leak(step * leakage_);
    this->move(step * (target - prediction));
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return count({static_cast<double>(this->taps())}) + this->leak_multiplications(leakage_);
  }

  void state(Archive& archive) {
    LinearModelOf<Number>::state(archive);
    archive(step_);
  }

 private:
  GradientStep step_;
  double leakage_;
};

}  // namespace

KAFBENCH_PLUGIN(Lms)
