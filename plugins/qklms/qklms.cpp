// Quantised kernel LMS. Chen, Zhao, Zhu and Príncipe, IEEE TNNLS 23(1), 2012.
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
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
            .version = "2",
            .state_version = 2,
            .parameters = {parameters::relaxed_step(0.4), StepDecay::parameter(), gaussian_width(),
                           real("radius", 0.15, "A sample this near to a centre is merged with it.")
                               .symbol("ε")
                               .at_least(0)
                               .times_scale()
                               .log_search(0.02, 1),
                           parameters::budget(10000,
                                              "Most atoms kept. At the budget every sample is "
                                              "merged, the less the further off it is.")},
            .complexity = {"(L + 2)r + 1", [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 2) * r + 1;
                           }}};
  }

  explicit Qklms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        radius_(settings.real("radius")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double correction = decay_.next(step_) * (target - prediction);
    if (const auto near = dictionary_.nearest_within(radius_)) {
      dictionary_.weight(*near) += correction;
    } else if (atoms() < budget_) {
      dictionary_.add(u, correction);
    } else if (const auto far = dictionary_.nearest_within(HUGE_VAL)) {
      // The nearest atom takes the projection of the one that there is no room for. With all of the
      // correction, an atom that does not reach u would sum errors that it can never reduce.
      dictionary_.weight(*far) += correction * dictionary_.values()[*far];
    }
    return prediction;
  }

  void state(Archive& archive) {
    KernelFilter::state(archive);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  double radius_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(Qklms)
