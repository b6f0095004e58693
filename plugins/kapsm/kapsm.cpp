// The kernel adaptive projected subgradient method. Slavakis, Theodoridis and Yamada, IEEE TSP
// 56(7), 2008, as KAFBOX has it: without the paper's extrapolation or its ball.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <common/window_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Kapsm : public WindowFilter {
 public:
  static Description describe() {
    return {.id = "kapsm",
            .summary = "The mean of subgradient projections onto several recent samples",
            .citation =
                "K. Slavakis, S. Theodoridis and I. Yamada, \"Online kernel-based classification "
                "using adaptive projection algorithms\", IEEE Trans. Signal Processing 56(7), 2008",
            .parameters = {parameters::relaxed_step(1), StepDecay::parameter(), gaussian_width(),
                           parameters::window(8),
                           parameters::budget(
                               500, "Most atoms kept. Over the budget the oldest is dropped."),
                           choice("loss", {"squared", "absolute", "huber"},
                                  "Whose subgradient is followed."),
                           TargetSize::parameter("huber_threshold",
                                                 "The error at which the loss turns linear. -1 "
                                                 "takes the targets' root mean square so far.")
                               .symbol("t")
                               .only_with("loss", {"huber"})},
            .complexity = {"(L + 2 + s)r + (L + 3)s, with s the window", count},
            .kernels = KernelChoice::unit_peak,
            .family = families::affine_projection,
            .use_when = "Use it to track with a sliding window, at far less cost than sw-krls."};
  }

  explicit Kapsm(const Settings& settings)
      : WindowFilter(settings,
                     std::min(settings.integer("window"), settings.integer("budget") + 1)),
        step_(settings.real("step")),
        decay_(settings),
        budget_(settings.integer("budget")),
        threshold_(linear_beyond(settings)) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double threshold = threshold_.value_or(target_size_.after(target));
    const Values errors = take_in(u, target);
    const double share = decay_.next(step_) / static_cast<double>(errors.size());
    for (std::size_t age = 0; age < errors.size(); ++age) {
      // A subgradient projection moves by the loss over its slope: e/2 where it is quadratic, and
      // e − sign(e) t/2 where it is linear.
      const double e = errors[age];
      coefficient(age) += share * (e - std::clamp(e, -threshold, threshold) / 2);
    }
    if (atoms() > budget_) drop_oldest();
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count({size.dimension, size.atoms, window_length()});
  }

  void state(Archive& archive) {
    WindowFilter::state(archive);
    archive(decay_, target_size_);
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (l + 2 + s) * r + (l + 3) * s;
  }

  // The other two losses are Huber's at its extremes.
  static std::optional<double> linear_beyond(const Settings& settings) {
    if (settings.choice("loss") == "huber") return TargetSize::given(settings, "huber_threshold");
    return settings.choice("loss") == "squared" ? HUGE_VAL : 0;
  }

  double step_;
  StepDecay decay_;
  std::size_t budget_;
  std::optional<double> threshold_;  // t
  TargetSize target_size_;
};

}  // namespace

KAFBENCH_PLUGIN(Kapsm)
