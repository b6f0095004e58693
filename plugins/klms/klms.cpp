// Kernel LMS. Liu, Pokharel and Príncipe, IEEE TSP 56(2), 2008.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Klms : public KernelFilter {
 public:
  static Description describe() {
    return {.id = "klms",
            .summary = "Kernel LMS, with an atom for each sample",
            .citation =
                "W. Liu, P. P. Pokharel and J. C. Príncipe, \"The kernel least-mean-square "
                "algorithm\", IEEE Trans. Signal Processing 56(2), 2008",
            .version = "2",
            .state_version = 2,
            .parameters = {parameters::relaxed_step(0.4), StepDecay::parameter(), gaussian_width(),
                           parameters::budget(10000,
                                              "Most atoms kept. At the budget, learning stops.")},
            .complexity = {"(L + 2)r + 1",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 2) * r + 1;
                           }},
            .family = families::kernel_lms,
            .use_when = "Use it as the textbook reference, on short streams."};
  }

  explicit Klms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    if (dictionary_.size() < budget_)
      dictionary_.add(u, decay_.next(step_) * (target - prediction));
    return prediction;
  }

  void state(Archive& archive) {
    KernelFilter::state(archive);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(Klms)
