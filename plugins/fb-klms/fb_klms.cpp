// Fixed-budget kernel LMS. Rzepka, IEEE Conf. Emerging Technologies and Factory Automation, 2012.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class FixedBudgetKlms : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "fb-klms",
        .summary = "Kernel normalised LMS that drops its weakest atom",
        .citation =
            "D. Rzepka, \"Fixed-budget kernel least mean squares\", IEEE Conf. Emerging "
            "Technologies and Factory Automation, 2012",
        .parameters = {parameters::relaxed_step(0.5), StepDecay::parameter(), gaussian_width(),
                       parameters::coherence(0.9),
                       // fᵀf leaves out the new atom's own 1. With less than that, an input far
                       // from every centre overshoots.
                       parameters::update_regularization(1).log_search(1, 10),
                       parameters::budget(
                           100,
                           "Most atoms kept. Over the budget the least coefficient is dropped.")},
        .complexity = {"(L + 4)r + 2",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (l + 4) * r + 2;
                       }},
        .kernels = KernelChoice::unit_peak,
        .family = families::sparse_lms,
        .use_when = "Use it for a hard limit on the atoms, at the cost of knlms."};
  }

  explicit FixedBudgetKlms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        coherence_(settings.real("coherence")),
        regularization_(settings.real("regularization")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const Values f = dictionary_.values();
    const double power = dictionary_.empty() ? 1 : dot(f, f) + regularization_;
    const double correction = decay_.next(step_) * (target - prediction);
    const double gain = power > 0 ? correction / power : 0;
    add_scaled(dictionary_.weights(), gain, f);
    if (dictionary_.is_new(u, coherence_)) dictionary_.add(u, gain);
    if (atoms() > budget_)
      dictionary_.remove(
          least_of(atoms(), [&](std::size_t i) { return std::abs(dictionary_.weight(i)); }));
    return prediction;
  }

  void state(Archive& archive) { archive(dictionary_, decay_); }

 private:
  double step_;
  StepDecay decay_;
  double coherence_;
  double regularization_;
  std::size_t budget_;
};

}  // namespace

KAFBENCH_PLUGIN(FixedBudgetKlms)
