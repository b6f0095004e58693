// Sliding-window KRLS. Van Vaerenbergh, Vía and Santamaría, ICASSP 2006.
#include <common/families.hpp>
#include <common/kernel_ridge.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class SlidingWindowKrls : public SlidingRidge {
 public:
  static Description describe() {
    return {.id = "sw-krls",
            .summary = "Kernel ridge regression on the latest samples",
            .citation =
                "S. Van Vaerenbergh, J. Vía and I. Santamaría, \"A sliding-window kernel RLS "
                "algorithm and its application to nonlinear channel identification\", ICASSP 2006",
            .state_version = state_version,
            .parameters = shared_parameters(),
            .complexity = {"4r² + (L + 5)r",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 4 * r * r + (l + 5) * r;
                           }},
            .family = families::least_squares,
            .use_when = "Use it to forget an abrupt change completely within one window."};
  }

  explicit SlidingWindowKrls(const Settings& settings) : SlidingRidge(settings) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    slide(u, target, regularization());
    return prediction;
  }
};

}  // namespace

KAFBENCH_PLUGIN(SlidingWindowKrls)
