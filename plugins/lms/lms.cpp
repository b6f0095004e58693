// Least mean squares. Widrow and Hoff, IRE WESCON Convention Record 4, 1960.
#include <common/linear_model.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Lms : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "lms",
        .summary = "Linear filter, by least mean squares",
        .citation =
            "B. Widrow and M. E. Hoff, \"Adaptive switching circuits\", IRE WESCON Convention "
            "Record 4, 1960",
        .version = "2",
        .state_version = 2,
        .parameters = with_bias(
            {real(
                 "step", 0,
                 "Step size. 0 takes 0.3 over the largest ‖input‖² so far, which is always stable.")
                 .symbol("λ")
                 .at_least(0)
                 .times_scale(-2)
                 .log_search(1e-4, 1),
             StepDecay::parameter()}),
        .complexity = {"2L + 1", [](StepSize size) {
                         const auto [l, r, s] = size;
                         return 2 * l + 1;
                       }}};
  }

  explicit Lms(const Settings& settings)
      : LinearModel(settings), step_(settings.real("step")), decay_(settings) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    weights() += decay_.next(step()) * (target - prediction) * regressor();
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(peak_power_);
    decay_.state_since_version_2(archive);
  }

 private:
  double step() {
    if (step_ > 0) return step_;
    peak_power_ = std::max(peak_power_, regressor().squaredNorm());
    return peak_power_ > 0 ? 0.3 / peak_power_ : 0;
  }

  double step_;
  StepDecay decay_;
  double peak_power_ = 0;
};

}  // namespace

KAFBENCH_PLUGIN(Lms)
