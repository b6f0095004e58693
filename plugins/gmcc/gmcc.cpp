// Generalised maximum correntropy. Chen, Xing, Zhao, Zheng and Príncipe, IEEE TSP 64(13), 2016.
//
// With x = |e / σₑ|, the update is w += step · exp(−x^α / 2) x^(α − 2) e u. At α = 2 that is the
// usual correntropy filter. A larger α suits a background with light tails, and a smaller one heavy
// tails.
#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/gradient_step.hpp>
#include <common/linear_model.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Gmcc : public LinearModel {
 public:
  static Description describe() {
    return {.id = "gmcc",
            .summary = "Linear LMS that ignores impulses",
            .citation =
                "B. Chen, L. Xing, H. Zhao, N. Zheng and J. C. Príncipe, \"Generalized correntropy "
                "for robust adaptive filtering\", IEEE Trans. Signal Processing 64(13), 2016",
            .state_version = 2,  // that of the engine which it shares
            .parameters = with_bias({GradientStep::parameter(0.3), StepDecay::parameter(),
                                     ErrorWidth::parameter(),
                                     real("shape", 2, "Power of the error in the exponent.")
                                         .symbol("α")
                                         .above(0)
                                         .search(1, 4)}),
            .complexity = {"2L + 7",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 2 * l + 7;
                           }},
            .family = families::robust,
            .use_when = "Use it in place of lms when the target has outliers."};
  }

  explicit Gmcc(const Settings& settings)
      : LinearModel(settings), step_(settings), width_(settings), alpha_(settings.real("shape")) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double x = std::abs(width_.ratio(error));
    const double step = step_.next(*this);
    if (x == 0 || std::isinf(x)) return prediction;
    // In one exponent, since either factor alone may overflow.
    const double weight =
        std::exp(alpha_ == 2 ? -x * x / 2 : (alpha_ - 2) * std::log(x) - std::pow(x, alpha_) / 2);
    move(step * weight * error);
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(step_, width_);
  }

 private:
  GradientStep step_;
  ErrorWidth width_;
  double alpha_;
};

}  // namespace

KAFBENCH_PLUGIN(Gmcc)
