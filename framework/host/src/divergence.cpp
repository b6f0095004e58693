#include <fmt/format.h>

#include <host/divergence.hpp>

namespace kafbench::host {

std::string DivergenceGuard::describe(double prediction) const {
  std::string what = fmt::format("it predicted {:.3g}", prediction);
  if (!std::isfinite(prediction) || admits(prediction)) return what;
  return fmt::format("{} (over {} times {:.3g}: the largest target so far)", what, factor,
                     largest_);
}

}  // namespace kafbench::host
