// L²-space projection, Finite-sample approach. Ohnishi and Yukawa, IEEE TSP 66(15), 2018.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct FiniteSample : ProjectionFilter {
  static Description describe() {
    return {.id = "l2-finite-sample",
            .summary = "Projection in L², with inner products averaged over the centres",
            .citation = l2_citation,
            .version = "2",
            .state_version = 3,
            .parameters = projection_parameters(InnerProduct::finite_sample, parameters::widths()),
            .complexity = {"(L + 10 + (L + 5)s + (L + 4)(s² − s)/2)r + s² + 2s + 2 + s³",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 10 + (l + 5) * s + (l + 4) * (s * s - s) / 2) * r + s * s +
                                    2 * s + 2 + s * s * s;
                           }},
            .family = families::projection,
            .use_when =
                "Use it for the best decorrelation of the three, with up to a few hundred atoms."};
  }

  explicit FiniteSample(const Settings& settings)
      : ProjectionFilter(settings, InnerProduct::finite_sample) {}
};

}  // namespace

KAFBENCH_PLUGIN(FiniteSample)
