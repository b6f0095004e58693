// Quantised kernel LMS. Chen, Zhao, Zhu and Príncipe, IEEE TNNLS 23(1), 2012.
#include <common/parameters.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Qklms : public KernelFilter {
 public:
  static Description describe() {
    return {.id = "qklms",
            .summary = "Kernel LMS that merges nearby samples",
            .citation =
                "B. Chen, S. Zhao, P. Zhu and J. C. Príncipe, \"Quantized kernel least mean square "
                "algorithm\", IEEE Trans. Neural Networks and Learning Systems 23(1), 2012",
            .parameters = {parameters::relaxed_step(0.4), gaussian_width(),
                           real("radius", 0.15, "A sample this near to a centre is merged with it.")
                               .symbol("ε")
                               .at_least(0)
                               .times_scale()
                               .log_search(0.02, 1),
                           parameters::budget(
                               10000, "Most atoms kept. At the budget every sample is merged.")},
            .complexity = {"(L + 2)r + 1", [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 2) * r + 1;
                           }}};
  }

  explicit Qklms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        radius_(settings.real("radius")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double correction = step_ * (target - prediction);
    if (const auto near = dictionary_.nearest_within(atoms() < budget_ ? radius_ : HUGE_VAL)) {
      dictionary_.weight(*near) += correction;
    } else {
      dictionary_.add(u, correction);
    }
    return prediction;
  }

 private:
  double step_;
  double radius_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(Qklms)
