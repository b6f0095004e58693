// Kernel recursive least squares tracker. Van Vaerenbergh, Lázaro-Gredilla and Santamaría, IEEE
// TNNLS 23(8), 2012.
#include <common/families.hpp>
#include <common/gaussian_process.hpp>
#include <common/marginal_likelihood.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct KrlsT : GaussianProcess {
  static Description describe() {
    std::vector<Parameter> list = shared_parameters();
    list.push_back(real("forgetting", 0.999, "Share of the posterior kept at each step.")
                       .symbol("ξ")
                       .above(0)
                       .at_most(1)
                       .search_near_one(0.95, 0.999999));
    return {
        .id = "krls-t",
        .summary = "A Gaussian process on a budget, with forgetting",
        .citation =
            "S. Van Vaerenbergh, M. Lázaro-Gredilla and I. Santamaría, \"Kernel recursive "
            "least-squares tracker for time-varying regression\", IEEE Trans. Neural Networks "
            "and Learning Systems 23(8), 2012",
        .state_version = state_version,
        .parameters = list,
        .complexity = {"5r² + (L − 5)r + 1", count},
        .family = families::least_squares,
        .use_when = "Use it first where accuracy matters most: it tracks, and gives error bars.",
        .estimator = marginal_likelihood(/*with_forgetting=*/true)};
  }

  explicit KrlsT(const Settings& settings)
      : GaussianProcess(settings, settings.real("forgetting")) {}

  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return 5 * r * r + (l - 5) * r + 1;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count(size) + further_multiplications(size);
  }
};

}  // namespace

KAFBENCH_PLUGIN(KrlsT)
