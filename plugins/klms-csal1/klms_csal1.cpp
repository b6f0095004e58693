// Kernel LMS with an adaptive L1 penalty. Gao, Chen, Richard, Huang and Flamary, ICASSP 2013.
//
// A plain L1 penalty biases large coefficients as much as small ones. Here each has the weight
// 1 / |hᵢ + ε|, so that it presses on the small ones alone.
#include <common/families.hpp>
#include <common/sparse_lms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class AdaptivelySparseKlms : public SparseLms {
 public:
  static Description describe() {
    std::vector<Parameter> list = shared_parameters(
        real("relative_sparsity", 1e-5, "sparsity, over the targets' mean square so far.")
            .at_least(0)
            .log_search(1e-8, 0.01));
    list.push_back(
        TargetSize::parameter("weight_offset",
                              "Keeps a weight finite. -1 takes a millionth of the targets' size.")
            .symbol("ε"));
    return {
        .id = "klms-csal1",
        .summary = "Kernel LMS whose adaptive L1 penalty drops small atoms and spares large ones",
        .citation = sparse_lms_citation,
        .parameters = list,
        .complexity = {"(L + 5)r + 1",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (l + 5) * r + 1;
                       }},
        .family = families::sparse_lms,
        .use_when = "Use it in place of klms-csl1 when its penalty costs too much accuracy."};
  }

  explicit AdaptivelySparseKlms(const Settings& settings)
      : SparseLms(settings), offset_(TargetSize::given(settings, "weight_offset")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double size = target_size_.after(target);
    const double sparsity = sparsity_.value_or(relative_sparsity_ * size * size);
    const double offset = offset_.value_or(1e-6 * size);

    // An empty filter starts by fitting its sample exactly.
    const bool is_empty = dictionary_.empty();
    if (const double own = dictionary_.kernel().own(u); is_empty && own > 0)
      dictionary_.add(u, target / own);
    divisors_.clear();
    for (const double h : dictionary_.weights()) divisors_.push_back(std::abs(h + offset));
    divisors_.push_back(
        sparsity_ ? 1 : size);  // for a new atom: the paper's 1, in the unit of sparsity
    if (!is_empty) descend(u, target - prediction);
    shrink([&](std::size_t i) { return sparsity == 0 ? 0 : sparsity / divisors_[i]; });
    return prediction;
  }

 private:
  std::optional<double> offset_;  // ε
  Vector divisors_;               // one over each atom's weight in the penalty
};

}  // namespace

KAFBENCH_PLUGIN(AdaptivelySparseKlms)
