// Least mean p-power. Shao and Nikias, Proceedings of the IEEE 81(7), 1993.
//
// w += step · |e|^(p − 1) sgn(e) u. If it is normalised, that is divided by Σ|uₗ|ᵖ +
// regularization. A power below 2 withstands heavy tails. At 4 it is the least mean fourth of
// Walach and Widrow, IEEE Trans. Information Theory 30(2), 1984.

#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class LeastMeanPower : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "lmp",
        .summary = "Linear filter that minimises a power of its error",
        .citation =
            "M. Shao and C. L. Nikias, \"Signal processing with fractional lower order moments: "
            "stable processes and their applications\", Proceedings of the IEEE 81(7), 1993",
        .parameters = with_bias(
            {real("power", 1.5, "Of the error. 2 is LMS, and 4 the least mean fourth.")
                 .symbol("p")
                 .above(0)
                 .at_most(10)
                 .search(1, 4),
             TargetSize::parameter("step", "Step size. -1 follows the data, by relative_step.")
                 .symbol("μ"),
             TargetSize::relative("relative_step", 0.2,
                                  "With step = -1: the share of a typical error that a step "
                                  "removes. No step then removes more than its own error."),
             StepDecay::parameter(),
             boolean("normalized", false, "Divides the update by Σ|uₗ|ᵖ + regularization."),
             TargetSize::parameter("regularization",
                                   "In that sum's unit. -1 takes a thousandth of its mean so far.")
                 .only_with("normalized")}),
        .complexity = {"2L + 2; if normalized, 3L + 3",
                       [](StepSize size) { return 2 * size.dimension + 2; }},
        .family = families::robust,
        .use_when =
            "Use it with a power below 2 in impulsive noise, and above 2 in bounded noise."};
  }

  explicit LeastMeanPower(const Settings& settings)
      : LinearModel(settings),
        p_(settings.real("power")),
        step_(TargetSize::given(settings, "step")),
        relative_step_(settings.real("relative_step")),
        decay_(settings),
        is_normalized_(settings.boolean("normalized")),
        regularization_(TargetSize::given(settings, "regularization")),
        constant_power_(std::pow(constant(), p_)),
        inputs_(taps(), 1),
        powers_(taps(), 1) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double divisor = is_normalized_ ? norm_of(u) : 1;
    const double size = step_ ? decay_.next(*step_) * std::pow(std::abs(error), p_ - 1) / divisor
                              : automatic_size(error, divisor);
    if (error != 0 && divisor > 0 && power() > 0) move(size * sign_of(error));
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return is_normalized_ ? 3 * size.dimension + 3 : 2 * size.dimension + 2;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(decay_, errors_, peak_power_, samples_, sum_of_norms_, sum_of_powers_);
  }

 private:
  // Σ|uₗ|ᵖ + regularization. On a delay line only one of the powers is new.
  double norm_of(Input u) {
    const auto raised = [&](double x) { return std::pow(std::abs(x), p_); };
    if (is_on_line() || inputs_.is_followed_by(u)) {
      inputs_.shift(u[0]);
      powers_.shift(raised(u[0]));
    } else {
      inputs_.push(u);
      std::ranges::transform(u, powers_.add().begin(), raised);
    }
    const double norm = sum_of_sizes(powers_[0]) + constant_power_;
    samples_ += 1;
    sum_of_norms_ += norm;
    sum_of_powers_ += power();
    return norm + regularization_.value_or(1e-3 * sum_of_norms_ / samples_);
  }

  // The same rule, with the error in the unit of a typical one, and the divisor in that of ‖u‖².
  double automatic_size(double error, double divisor) {
    const double typical = errors_.after(error);
    const double step = decay_.next(relative_step_);
    peak_power_ = std::max(peak_power_, power());
    if (!(typical > 0)) return 0;
    const double reach = is_normalized_ ? divisor * (sum_of_powers_ / sum_of_norms_) : peak_power_;
    return std::min(step * typical * std::pow(std::abs(error) / typical, p_ - 1) / reach,
                    std::abs(error) / power());
  }

  double p_;
  std::optional<double> step_;
  double relative_step_;
  StepDecay decay_;
  bool is_normalized_;
  std::optional<double> regularization_;
  double constant_power_;

  TypicalError errors_;
  double peak_power_ = 0;
  double samples_ = 0;
  double sum_of_norms_ = 0;
  double sum_of_powers_ = 0;
  InputHistory inputs_;  // these two only save time
  InputHistory powers_;
};

}  // namespace

KAFBENCH_PLUGIN(LeastMeanPower)
