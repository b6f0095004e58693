// Recursive least squares. Haykin, Adaptive Filter Theory.
#include <common/families.hpp>
#include <common/recursive_least_squares.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Rls : public RecursiveLeastSquares {
 public:
  static Description describe() {
    return {
        .id = "rls",
        .summary = "Linear filter, by recursive least squares",
        .citation = "S. Haykin, Adaptive Filter Theory, 4th edition, Prentice Hall, 2002",
        .version = "2",
        .state_version = state_version,
        .parameters = with_bias({forgetting(), real("regularization", 1e-3,
                                                    "The autocorrelation starts as this times I.")
                                                   .above(0)
                                                   .times_scale(2)
                                                   .log_search(1e-6, 100)}),
        .complexity = {"3L² + 3L",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return 3 * l * l + 3 * l;
                       }},
        .family = families::linear,
        .use_when = "Use it for the best linear fit, above all when the inputs are correlated."};
  }

  explicit Rls(const Settings& settings) : RecursiveLeastSquares(settings, settings.dimension()) {}
};

}  // namespace

KAFBENCH_PLUGIN(Rls)
