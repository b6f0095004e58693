// The mean of the targets so far: what can be had without looking at the inputs.
#include <common/families.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Mean {
 public:
  static Description describe() {
    return {.id = "mean",
            .summary = "Baseline: the mean of the targets learned",
            .parameters = {real("step", 0, "Weight of the newest target. 0 weighs all alike.")
                               .symbol("λ")
                               .at_least(0)
                               .at_most(1)
                               .log_search(1e-3, 1)},
            .complexity = {"1", [](StepSize /*size*/) { return 1.0; }},
            .ignores_inputs = true,
            .family = families::baseline,
            .use_when = "Use it to see whether the inputs help at all."};
  }

  explicit Mean(const Settings& settings) : step_(settings.real("step")) {}

  [[nodiscard]] double predict(Input /*u*/) const { return mean_; }

  double learn(Input /*u*/, double target) {
    const double prediction = mean_;
    count_ += 1;
    mean_ += (step_ > 0 ? step_ : 1 / count_) * (target - prediction);
    return prediction;
  }

  void state(Archive& archive) { archive(mean_, count_); }

 private:
  double step_;
  double mean_ = 0;
  double count_ = 0;
};

}  // namespace

KAFBENCH_PLUGIN(Mean)
