// Fixed-budget KRLS. Van Vaerenbergh, Santamaría, Liu and Príncipe, ICASSP 2010.
#include <common/families.hpp>
#include <common/kernel_ridge.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class FixedBudgetKrls : public KernelFilter {
 public:
  static Description describe() {
    return {.id = "fb-krls",
            .summary = "Kernel ridge regression on the most useful samples",
            .citation =
                "S. Van Vaerenbergh, I. Santamaría, W. Liu and J. C. Príncipe, \"Fixed-budget "
                "kernel recursive least-squares\", ICASSP 2010",
            .parameters =
                ridge_parameters("Samples kept. Over the budget the least needed is dropped."),
            .complexity = {"5r² + (L + 6)r",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 5 * r * r + (l + 6) * r;
                           }},
            .family = families::least_squares,
            .use_when = "Use it on a fixed system, to keep the samples that matter most."};
  }

  explicit FixedBudgetKrls(const Settings& settings)
      : KernelFilter(settings),
        regularization_(settings.real("regularization")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    inverse_.project(dictionary_.values(), dictionary_.kernel().own(u) + regularization_,
                     projection_);
    const double weight = (target - prediction) / projection_.left_over;

    // If the new sample would be the one to go, nothing changes.
    const bool is_full = atoms() >= budget_;
    const std::size_t leaving =
        is_full ? inverse_.least_needed(dictionary_.weights(), projection_, weight) : 0;
    if (is_full && leaving == atoms()) return prediction;

    inverse_.append(projection_);
    dictionary_.add(u);
    targets_.push_back(target);
    if (is_full) {
      inverse_.remove(leaving);
      dictionary_.remove(leaving);
      erase_at(targets_, leaving);
    }
    inverse_.solve(targets_, dictionary_.weights());
    return prediction;
  }

  void state(Archive& archive) { archive(dictionary_, inverse_, targets_); }

 private:
  double regularization_;
  std::size_t budget_;
  GramInverse inverse_;  // (K + regularization · I)⁻¹
  Vector targets_;
  GramInverse::Projection projection_;
};

}  // namespace

KAFBENCH_PLUGIN(FixedBudgetKrls)
