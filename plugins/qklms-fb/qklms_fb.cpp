// Quantised kernel LMS on a fixed budget. Zhao, Chen, Zhu and Príncipe, Signal Processing 93(9),
// 2013.
//
// Each atom has a significance Eᵢ: its size |hᵢ| times how much of the recent input it has covered.
// At the budget, the least significant makes way for a new one.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class FixedBudgetQklms : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "qklms-fb",
        .summary = "Quantised kernel LMS that drops its least significant atom",
        .citation =
            "S. Zhao, B. Chen, P. Zhu and J. C. Príncipe, \"Fixed budget quantized kernel "
            "least-mean-square algorithm\", Signal Processing 93(9), 2013",
        .parameters =
            {parameters::relaxed_step(0.5), StepDecay::parameter(), gaussian_width(),
             parameters::radius(),
             parameters::budget(100,
                                "Most atoms kept. At the budget the least significant is dropped."),
             real("forgetting", 0.99, "Weight of the past in an atom's significance.")
                 .symbol("β")
                 .above(0)
                 .at_most(1)
                 .search_near_one(0.8, 0.9999),
             real("significance_weight", 0.1,
                  "Weight of one sample in it. KAFBOX has π sigma² / 2.")
                 .symbol("c")
                 .above(0)
                 .log_search(0.001, 10),
             parameters::variant(
                 "kafbox counts a merged correction twice, and leaves c |hᵢ| out as it grows.")},
        .complexity = {"(2L + 7)r",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (2 * l + 7) * r;
                       }},
        .kernels = KernelChoice::unit_peak,
        .family = families::sparse_lms,
        .use_when = "Use it in place of qklms when the inputs wander and the atoms are limited."};
  }

  explicit FixedBudgetQklms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        radius_(settings.real("radius")),
        budget_(settings.integer("budget")),
        beta_(settings.real("forgetting")),
        c_(settings.real("significance_weight")),
        is_kafbox_(settings.choice("variant") == "kafbox") {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double step = decay_.next(step_);
    if (const auto near = dictionary_.nearest_within(radius_)) {
      merge(*near, step * (target - prediction));
    } else if (atoms() < budget_) {
      grow(u, step * (target - prediction));
    } else {
      drop(least_of(atoms(), [&](std::size_t i) { return significances_[i]; }));
      grow(u, step * (target - dictionary_.evaluate(u)));
    }
    return prediction;
  }

  void state(Archive& archive) { archive(dictionary_, significances_, counts_, decay_); }

 private:
  // c |hᵢ| κ(cᵢ, x), for the input x at which the dictionary was last evaluated.
  [[nodiscard]] double coverage(std::size_t i) const {
    return c_ * std::abs(dictionary_.weights()[i]) * dictionary_.values()[i];
  }

  void merge(std::size_t j, double correction) {
    const double old = dictionary_.weight(j);
    const double h = dictionary_.weight(j) += correction;
    dictionary_.evaluate(dictionary_.centre(j));
    for (std::size_t i = 0; i < atoms(); ++i) {
      if (i != j) significances_[i] = beta_ * significances_[i] + coverage(i);
    }
    // The atom's own past is rescaled to its new size.
    const auto [before, after] = is_kafbox_ ? std::pair(h, h + correction) : std::pair(old, h);
    significances_[j] = (before == 0 ? 1 : std::abs(after / before)) * beta_ * significances_[j] +
                        c_ * std::abs(after);
    scale(counts_, beta_);
    counts_[j] += 1;
  }

  // The samples that were merged into it no longer count for the others.
  void drop(std::size_t j) {
    dictionary_.evaluate(dictionary_.centre(j));
    for (std::size_t i = 0; i < atoms(); ++i) significances_[i] -= counts_[j] * coverage(i);
    dictionary_.remove(j);
    erase_at(significances_, j);
    erase_at(counts_, j);
  }

  void grow(Input u, double correction) {
    scale(counts_, beta_);
    dictionary_.add(u, correction);
    significances_.push_back(0);
    counts_.push_back(1);
    for (std::size_t i = 0; i < atoms(); ++i)
      significances_[i] =
          beta_ * significances_[i] +
          (is_kafbox_ ? std::abs(correction) * dictionary_.values()[i] : coverage(i));
  }

  double step_;
  StepDecay decay_;
  double radius_;
  std::size_t budget_;
  double beta_;
  double c_;
  bool is_kafbox_;
  Vector significances_;  // E
  Vector counts_;         // of the samples merged into each atom, with forgetting
};

}  // namespace

KAFBENCH_PLUGIN(FixedBudgetQklms)
