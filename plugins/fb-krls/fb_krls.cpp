// Fixed-budget KRLS. Van Vaerenbergh, Santamaría, Liu and Príncipe, ICASSP 2010.
#include <common/families.hpp>
#include <common/kernel_ridge.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class FixedBudgetKrls : public KernelRidge {
 public:
  static Description describe() {
    return {.id = "fb-krls",
            .summary = "Kernel ridge regression on the most useful samples",
            .citation =
                "S. Van Vaerenbergh, I. Santamaría, W. Liu and J. C. Príncipe, \"Fixed-budget "
                "kernel recursive least-squares\", ICASSP 2010",
            .parameters =
                shared_parameters("Samples kept. Over the budget the least needed is dropped."),
            .complexity = {"5r² + (L + 6)r",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 5 * r * r + (l + 6) * r;
                           }},
            .family = families::least_squares,
            .use_when = "Use it on a fixed system, to keep the samples that matter most."};
  }

  explicit FixedBudgetKrls(const Settings& settings) : KernelRidge(settings) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    add(u, target, regularization());
    if (over_budget()) drop(least_needed());
    return prediction;
  }
};

}  // namespace

KAFBENCH_PLUGIN(FixedBudgetKrls)
