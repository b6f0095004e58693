// The naive forecast: tomorrow will be like today.
#include <kafbench/sdk.hpp>
#include <utility>

namespace {

using namespace kafbench;

class Persistence {
 public:
  static Description describe() {
    return {.id = "persistence",
            .summary = "Baseline: the last target learned",
            .complexity = {"0", [](StepSize /*size*/) { return 0.0; }},
            .ignores_inputs = true,
            .repeats_targets = true};
  }

  explicit Persistence(const Settings& /*settings*/) {}

  [[nodiscard]] double predict(Input /*u*/) const { return last_; }
  double learn(Input /*u*/, double target) { return std::exchange(last_, target); }

  void state(Archive& archive) { archive(last_); }

 private:
  double last_ = 0;
};

}  // namespace

KAFBENCH_PLUGIN(Persistence)
