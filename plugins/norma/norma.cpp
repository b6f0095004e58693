// Naive online regularised risk minimisation. Kivinen, Smola and Williamson, IEEE TSP 52(8), 2004.
#include <common/parameters.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Norma : public KernelFilter {
 public:
  static Description describe() {
    return {.id = "norma",
            .summary = "Stochastic gradient descent with a kernel, on a sliding window",
            .citation =
                "J. Kivinen, A. J. Smola and R. C. Williamson, \"Online learning with kernels\", "
                "IEEE Trans. Signal Processing 52(8), 2004",
            .parameters = {parameters::relaxed_step(0.5), gaussian_width(),
                           real("regularization", 0.005,
                                "Coefficients shrink by step · regularization at each step.")
                               .at_least(0)
                               .at_most(0.5)
                               .log_search(1e-5, 0.1),
                           parameters::budget(
                               500, "Most atoms kept. Over the budget the oldest is dropped.")},
            .complexity = {"(L + 3)r + 2", [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 3) * r + 2;
                           }}};
  }

  explicit Norma(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        shrink_(1 - step_ * settings.real("regularization")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    scale(dictionary_.weights(), shrink_);
    dictionary_.add(u, step_ * (target - shrink_ * prediction));
    if (dictionary_.size() > budget_) dictionary_.remove(0);
    return prediction;
  }

 private:
  double step_;
  double shrink_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(Norma)
