// L²-space projection, Analytical approach. Ohnishi and Yukawa, IEEE TSP 66(15), 2018.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Analytical : ProjectionFilter {
  static Description describe() {
    return {.id = "l2-analytical",
            .summary = "Projection in L², with inner products in closed form",
            .citation = l2_citation,
            .version = "2",
            .state_version = 2,
            .parameters = projection_parameters(InnerProduct::analytical, parameters::widths()),
            .complexity = closed_form_complexity(),
            .family = families::projection,
            .use_when =
                "Use it for nearly the accuracy of least squares, at a cost that is linear in the "
                "atoms."};
  }

  explicit Analytical(const Settings& settings)
      : ProjectionFilter(settings, InnerProduct::analytical) {}

  [[nodiscard]] double multiplications(StepSize size) const {
    return closed_form_complexity().count(size) + novelty_multiplications(size);
  }
};

}  // namespace

KAFBENCH_PLUGIN(Analytical)
