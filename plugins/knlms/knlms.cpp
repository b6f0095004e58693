// Kernel normalised LMS with the coherence criterion. Richard, Bermudez and Honeine, IEEE TSP
// 57(3), 2009.
#include <common/families.hpp>
#include <common/kernel_nlms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Knlms : KernelNlms {
  static Description describe() {
    return {.id = "knlms",
            .summary = "Kernel normalised LMS with the coherence criterion",
            .citation =
                "C. Richard, J. C. M. Bermudez and P. Honeine, \"Online prediction of time series "
                "data with kernels\", IEEE Trans. Signal Processing 57(3), 2009",
            .version = "2",
            .state_version = 2,
            .parameters = shared_parameters(gaussian_width()),
            .complexity = complexity(),
            .family = families::kernel_lms,
            .use_when = "Use it for a small dictionary and a step that is always stable."};
  }

  explicit Knlms(const Settings& settings) : KernelNlms(settings) {}
};

}  // namespace

KAFBENCH_PLUGIN(Knlms)
