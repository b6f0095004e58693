// Cartesian HYPASS. Yukawa, IEEE TSP 63(22), 2015.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Chypass : ProjectionFilter {
  static Description describe() {
    return {
        .id = "chypass",
        .summary = "Projection in the product of several widths' Hilbert spaces",
        .citation =
            "M. Yukawa, \"Adaptive learning in Cartesian product of reproducing kernel Hilbert "
            "spaces\", IEEE Trans. Signal Processing 63(22), 2015",
        .version = "2",
        .state_version = 2,
        .parameters = projection_parameters(InnerProduct::rkhs, parameters::widths()),
        .complexity = closed_form_complexity(),
        .family = families::projection,
        .use_when = "Use it for detail at several scales, at a cost that is linear in the atoms."};
  }

  explicit Chypass(const Settings& settings) : ProjectionFilter(settings, InnerProduct::rkhs) {}

  [[nodiscard]] double multiplications(StepSize size) const {
    return closed_form_complexity().count(size) + novelty_multiplications(size);
  }
};

}  // namespace

KAFBENCH_PLUGIN(Chypass)
