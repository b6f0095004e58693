// Improved proportionate NLMS. Benesty and Gay, ICASSP 2002.
//
// Each weight has a step in proportion to its own size, so the few large taps of a sparse response
// are found first. With α the `proportion`, and ∘ the product entry by entry:
//
//   kₗ = (1 − α)/2 + (1 + α) L |wₗ| / 2‖w‖₁,   w += step · e k∘u / (uᵀ(k∘u) + regularization)
//
// The paper's kₗ are these over L. Ours have the mean 1, so the regularization is that of nlms.

#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ProportionateNlms : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "ipnlms",
        .summary = "Linear NLMS whose large weights take larger steps",
        .citation = "J. Benesty and S. L. Gay, \"An improved PNLMS algorithm\", ICASSP 2002",
        .parameters = with_bias(
            {parameters::relaxed_step(0.3), StepDecay::parameter(),
             real("proportion", -0.5, "-1 is nlms. Towards 1, the steps follow the weights alone.")
                 .symbol("α")
                 .at_least(-1)
                 .below(1)
                 .search(-1, 0.9),
             parameters::update_regularization(1e-3).times_scale(2)}),
        .complexity = {"5L + 4", [](StepSize size) { return 5 * size.dimension + 4; }},
        .family = families::long_filter,
        .use_when =
            "Use it to converge faster than nlms on a sparse response, such as a line echo."};
  }

  explicit ProportionateNlms(const Settings& settings)
      : LinearModel(settings),
        step_(settings.real("step")),
        decay_(settings),
        alpha_(settings.real("proportion")),
        regularization_(settings.real("regularization")),
        weighted_(length()) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const Values x = regressor();

    // While w is 0, or as good as 0, kₗ has only its first term.
    const double mean_size = sum_of_sizes(weights()) / static_cast<double>(length());
    const double slope = std::isnormal(mean_size) ? (1 + alpha_) / 2 / mean_size : 0;
    weigh_by_sizes(weights(), (1 - alpha_) / 2, slope, x, weighted_);

    const double divisor = dot(x, weighted_) + regularization_;
    const double step = decay_.next(step_);
    if (divisor > 0) move_along(weighted_, step * (target - prediction) / divisor);
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(decay_);
  }

 private:
  double step_;
  StepDecay decay_;
  double alpha_;
  double regularization_;
  Column weighted_;  // k∘u
};

}  // namespace

KAFBENCH_PLUGIN(ProportionateNlms)
