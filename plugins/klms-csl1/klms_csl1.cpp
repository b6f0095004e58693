// Kernel LMS with an L1 penalty. Gao, Chen, Richard, Huang and Flamary, ICASSP 2013.
#include <common/families.hpp>
#include <common/sparse_lms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class SparseKlms : public SparseLms {
 public:
  static Description describe() {
    return {
        .id = "klms-csl1",
        .summary = "Kernel LMS whose L1 penalty drops the atoms that it no longer needs",
        .citation = sparse_lms_citation,
        .parameters = shared_parameters(
            real("relative_sparsity", 5e-4, "sparsity, over the targets' root mean square so far.")
                .at_least(0)
                .log_search(1e-6, 0.1)),
        .complexity = {"(L + 4)r + 1",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (l + 4) * r + 1;
                       }},
        .family = families::sparse_lms,
        .use_when = "Use it when the inputs move on, and old atoms should fade by themselves."};
  }

  explicit SparseKlms(const Settings& settings) : SparseLms(settings) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double sparsity = sparsity_.value_or(relative_sparsity_ * target_size_.after(target));
    descend(u, target - prediction);
    shrink([&](std::size_t /*atom*/) { return sparsity; });
    return prediction;
  }
};

}  // namespace

KAFBENCH_PLUGIN(SparseKlms)
