// Hyperplane projection along affine subspace. Takizawa and Yukawa, IEEE TSP 63(16), 2015.
#include <common/families.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Hypass : ProjectionFilter {
  static Description describe() {
    return {
        .id = "hypass",
        .summary = "Projection in the Hilbert space of one Gaussian width",
        .citation =
            "M. Takizawa and M. Yukawa, \"Adaptive nonlinear estimation based on parallel "
            "projection along affine subspaces in reproducing kernel Hilbert space\", IEEE "
            "Trans. Signal Processing 63(16), 2015",
        .version = "2",
        .state_version = 2,
        .parameters = projection_parameters(InnerProduct::rkhs, gaussian_width(0.75)),
        .complexity = {"(L + 4)r + (L + 5)s²/2 − (L − 1)s/2 + 2 + s³; ALD adds r(r + 5)/2", count},
        .family = families::projection,
        .use_when = "Use it for fast convergence at a low cost, when one width is enough."};
  }

  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (l + 4) * r + (l + 5) * s * s / 2 - (l - 1) * s / 2 + 2 + s * s * s;
  }

  explicit Hypass(const Settings& settings) : ProjectionFilter(settings, InnerProduct::rkhs) {}

  [[nodiscard]] double multiplications(StepSize size) const {
    return count(size) + novelty_multiplications(size);
  }
};

}  // namespace

KAFBENCH_PLUGIN(Hypass)
