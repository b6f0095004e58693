// Sparse online Gaussian process: KRLS-T without forgetting. Csató and Opper, Neural Computation
// 14(3), 2002.
#include <common/families.hpp>
#include <common/gaussian_process.hpp>
#include <common/marginal_likelihood.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class OnlineGp : public GaussianProcess {
 public:
  static Description describe() {
    return {.id = "online-gp",
            .summary = "A Gaussian process on a budget",
            .citation =
                "L. Csató and M. Opper, \"Sparse on-line Gaussian processes\", Neural Computation "
                "14(3), 2002",
            .state_version = state_version,
            .parameters = shared_parameters(),
            .complexity = {"4r² + (L − 5)r + 1", count},
            .family = families::least_squares,
            .use_when = "Use it on a fixed system, when you need error bars.",
            .estimator = marginal_likelihood(/*with_forgetting=*/false)};
  }

  explicit OnlineGp(const Settings& settings) : GaussianProcess(settings, /*forgetting=*/1) {}

  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return 4 * r * r + (l - 5) * r + 1;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count(size) + further_multiplications(size);
  }
};

}  // namespace

KAFBENCH_PLUGIN(OnlineGp)
