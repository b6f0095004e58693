// Recursive least squares. Haykin, Adaptive Filter Theory.
#include <common/families.hpp>
#include <common/recursive_least_squares.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

template <class Number>
class Rls : public RecursiveLeastSquaresOf<Number> {
 public:
  static Description describe() {
    return {.id = "rls",
            .summary = "Linear filter, by recursive least squares",
            .citation = "S. Haykin, Adaptive Filter Theory, 4th edition, Prentice Hall, 2002",
            .version = "2",
            .state_version = Rls::state_version,
            .parameters = Rls::with_bias_and_conjugates(
                {Rls::forgetting(),
                 real("regularization", 1e-3, "The autocorrelation starts as this times I.")
                     .above(0)
                     .times_scale(2)
                     .log_search(1e-6, 100)}),
            .complexity = {"3L² + 3L", RecursiveLeastSquaresOf<double>::count},
            .family = families::linear,
            .use_when = "Use it for the best linear fit, above all when the inputs are correlated.",
            .complex_complexity = {"12L² + 12L", RecursiveLeastSquaresOf<Complex>::count}};
  }

  explicit Rls(const Settings& settings)
      : RecursiveLeastSquaresOf<Number>(settings, settings.dimension()) {}
};

}  // namespace

KAFBENCH_PLUGIN(Rls)
