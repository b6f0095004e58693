// Kernel affine projection by Newton's method: KAPA-2 of Liu and Príncipe, EURASIP JASP, 2008, with
// the leakage that KAFBOX adds.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/window_filter.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class NormalisedLeakyKapa : public WindowFilter {
 public:
  static Description describe() {
    return {.id = "nlkapa",
            .summary = "Normalised kernel affine projection, with an atom for each sample",
            .citation = kapa_citation,
            .parameters = {parameters::relaxed_step(0.1), StepDecay::parameter(), gaussian_width(),
                           parameters::window(8), parameters::leakage(),
                           real("regularization", 0.1,
                                "Added to the diagonal of the window's kernel matrix.")
                               .above(0)
                               .log_search(1e-4, 10),
                           parameters::budget(10000,
                                              "Most atoms kept. At the budget, learning stops.")},
            .complexity = {"(L + 3 + s)r + (L + 2)s + s³, with s the window", count},
            .family = families::affine_projection,
            .use_when = "Use it in place of lkapa when consecutive inputs are alike."};
  }

  explicit NormalisedLeakyKapa(const Settings& settings)
      : WindowFilter(settings, settings.integer("window")),
        step_(settings.real("step")),
        decay_(settings),
        leakage_(settings.real("leakage")),
        regularization_(settings.real("regularization")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    if (atoms() >= budget_) return prediction;
    const double step = decay_.next(step_);
    const std::span<double> errors = take_in(u, target);
    scale(dictionary_.weights(), 1 - step * leakage_);

    // (G + regularization · I)⁻¹e, where G is the window's kernel matrix. The first sample starts
    // as in KLMS.
    if (atoms() > 1) {
      gram_.factor(errors.size(), [&](std::size_t i, std::size_t j) {
        return kernel_between(i, j) + (i == j ? regularization_ : 0);
      });
      gram_.solve(errors);
    }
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
    return (l + 3 + s) * r + (l + 2) * s + s * s * s;
  }

  double step_;
  StepDecay decay_;
  double leakage_;
  double regularization_;
  std::size_t budget_;
  Cholesky gram_;
};

}  // namespace

KAFBENCH_PLUGIN(NormalisedLeakyKapa)
