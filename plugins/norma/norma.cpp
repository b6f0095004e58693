// Naive online regularised risk minimisation. Kivinen, Smola and Williamson, IEEE TSP 52(8), 2004.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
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
            .version = "2",
            .state_version = 3,
            // Dropping the oldest atom takes its correction back, and above a step of 1 that
            // overshoots by more than the correction did.
            .parameters = {parameters::relaxed_step(0.5).log_search(0.01, 1),
                           StepDecay::parameter(), gaussian_width(),
                           real("regularization", 0.005,
                                "Coefficients shrink by step · regularization at each step, which "
                                "must not exceed 1.")
                               .at_least(0)
                               .log_search(1e-5, 0.1),
                           parameters::budget(
                               500, "Most atoms kept. Over the budget the oldest is dropped.")},
            .complexity = {"(L + 3)r + 2",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 3) * r + 2;
                           }},
            .family = families::sparse_lms,
            .use_when = "Use it as the textbook tracker, which forgets its oldest atoms."};
  }

  explicit Norma(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        budget_(settings.integer("budget")) {
    if (step_ * regularization_ > 1)
      throw Refusal(
          "step · regularization is over 1, which would flip the sign of every coefficient");
  }

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double step = decay_.next(step_);
    const double shrink = 1 - step * regularization_;
    scale(dictionary_.weights(), shrink);
    const double weight = step * (target - shrink * prediction);
    if (atoms() < budget_) {
      dictionary_.add(u, weight);
    } else {
      dictionary_.replace(oldest_, u, weight);
      oldest_ = (oldest_ + 1) % atoms();
    }
    return prediction;
  }

  void state(Archive& archive) {
    KernelFilter::state(archive);
    decay_.state_since_version_2(archive);
    if (archive.version() >= 3) archive(oldest_);
    if (oldest_ > 0 && oldest_ >= atoms()) throw std::runtime_error("its state is damaged");
  }

 private:
  double step_;
  StepDecay decay_;
  double regularization_;
  std::size_t budget_;
  std::size_t oldest_ = 0;
};

}  // namespace

KAFBENCH_PLUGIN(Norma)
