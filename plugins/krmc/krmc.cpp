// Kernel recursive maximum correntropy. Wu, Shi, Zhang, Ma and Chen, Signal Processing 117, 2015,
// on a sliding window.
//
// It is ridge regression in which a sample has the weight exp(−e² / 2σₑ²), from its error when it
// arrived. That is the same as dividing its ridge by that weight.
#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/kernel_ridge.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Krmc : public SlidingRidge {
 public:
  static Description describe() {
    std::vector<Parameter> list = shared_parameters();
    list.push_back(ErrorWidth::parameter());
    return {.id = "krmc",
            .summary = "Kernel ridge regression on the latest samples, which ignores impulses",
            .citation =
                "Z. Wu, J. Shi, X. Zhang, W. Ma and B. Chen, \"Kernel recursive maximum "
                "correntropy\", Signal Processing 117, 2015",
            .state_version = state_version,
            .parameters = list,
            .complexity = {"4r² + (L + 5)r + 4",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 4 * r * r + (l + 5) * r + 4;
                           }},
            .family = families::robust,
            .use_when = "Use it in place of sw-krls when the target has outliers."};
  }

  explicit Krmc(const Settings& settings) : SlidingRidge(settings), width_(settings) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double ratio = width_.ratio(target - prediction);
    const double ridge = regularization() * std::exp(ratio * ratio / 2);
    if (ridge < largest_ridge) slide(u, target, ridge);
    return prediction;
  }

  void state(Archive& archive) {
    SlidingRidge::state(archive);
    archive(width_);
  }

 private:
  // Any more would overflow in the factor, and such a sample has no weight.
  static constexpr double largest_ridge = 1e307;

  ErrorWidth width_;
};

}  // namespace

KAFBENCH_PLUGIN(Krmc)
