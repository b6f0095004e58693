// Least mean squares. Widrow and Hoff, IRE WESCON Convention Record 4, 1960.
#include <common/families.hpp>
#include <common/gradient_step.hpp>
#include <common/linear_model.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Lms : public LinearModel {
 public:
  static Description describe() {
    return {.id = "lms",
            .summary = "Linear filter, by least mean squares",
            .citation =
                "B. Widrow and M. E. Hoff, \"Adaptive switching circuits\", IRE WESCON Convention "
                "Record 4, 1960",
            .version = "2",
            .state_version = 2,
            .parameters = with_bias({GradientStep::parameter(1), StepDecay::parameter()}),
            .complexity = {"2L + 1",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 2 * l + 1;
                           }},
            .family = families::linear,
            .use_when = "Use it as the textbook reference, with a step that you set."};
  }

  explicit Lms(const Settings& settings) : LinearModel(settings), step_(settings) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    weights() += step_.next(regressor()) * (target - prediction) * regressor();
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(step_);
  }

 private:
  GradientStep step_;
};

}  // namespace

KAFBENCH_PLUGIN(Lms)
