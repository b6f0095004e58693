// L²-space projection, Recursive approach. Ohnishi and Yukawa, IEEE TSP 66(15), 2018.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Recursive : ProjectionFilter {
  static Description describe() {
    return {.id = "l2-recursive",
            .summary = "Projection in L², with inner products summed over past inputs",
            .citation = l2_citation,
            .version = "2",
            .state_version = 3,
            .parameters = projection_parameters(InnerProduct::recursive, parameters::widths()),
            .complexity = {"(L + 11 + (L + 5)s)r + (L + 6)s²/2 − Ls/2 + 2 + s³",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 11 + (l + 5) * s) * r + (l + 6) * s * s / 2 - l * s / 2 +
                                    2 + s * s * s;
                           }},
            .family = families::projection,
            .use_when = "Use it when the inputs keep one distribution that is far from flat."};
  }

  explicit Recursive(const Settings& settings)
      : ProjectionFilter(settings, InnerProduct::recursive) {}
};

}  // namespace

KAFBENCH_PLUGIN(Recursive)
