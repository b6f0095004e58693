// Kernel affine projection by the gradient: KAPA-3 of Liu and Príncipe, EURASIP JASP, 2008, and
// without leakage their KAPA-1.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/window_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class LeakyKapa : public WindowFilter {
 public:
  static Description describe() {
    return {.id = "lkapa",
            .summary = "Kernel LMS on several recent samples, with leakage",
            .citation = kapa_citation,
            .parameters =
                {// It is safe for step · window < 2.
                 parameters::relaxed_step(0.1).log_search(0.01, 0.25), StepDecay::parameter(),
                 gaussian_width(), parameters::window(8), parameters::leakage(),
                 parameters::budget(10000, "Most atoms kept. At the budget, learning stops.")},
            .complexity = {"(L + 3 + s)r + (L + 2)s, with s the window", count},
            .family = families::affine_projection,
            .use_when = "Use it to converge faster than klms on a short stream."};
  }

  explicit LeakyKapa(const Settings& settings)
      : WindowFilter(settings, settings.integer("window")),
        step_(settings.real("step")),
        decay_(settings),
        leakage_(settings.real("leakage")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    if (atoms() >= budget_) return prediction;
    const double step = decay_.next(step_);
    const Values errors = take_in(u, target);
    scale(dictionary_.weights(), 1 - step * leakage_);
    for (std::size_t age = 0; age < errors.size(); ++age) coefficient(age) += step * errors[age];
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count({size.dimension, size.atoms, window_length()});
  }

  void state(Archive& archive) {
    WindowFilter::state(archive);
    archive(decay_);
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (l + 3 + s) * r + (l + 2) * s;
  }

  double step_;
  StepDecay decay_;
  double leakage_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(LeakyKapa)
