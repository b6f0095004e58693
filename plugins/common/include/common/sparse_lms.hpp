// The engine of klms-csl1 and klms-csal1: LMS on the atoms' values, with an L1 penalty on their
// coefficients, by forward–backward splitting. Gao, Chen, Richard, Huang and Flamary, ICASSP 2013.
#pragma once

#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench {

inline constexpr const char* sparse_lms_citation =
    "W. Gao, J. Chen, C. Richard, J. Huang and R. Flamary, \"Kernel LMS algorithm with "
    "forward-backward splitting for dictionary learning\", ICASSP 2013";

class SparseLms : public KernelFilter {
 public:
  /// `relative_sparsity` is the caller's, since its unit is.
  static std::vector<Parameter> shared_parameters(Parameter relative_sparsity);

  explicit SparseLms(const Settings& settings);

  void state(Archive& archive) { archive(dictionary_, decay_, target_size_); }

 protected:
  /// The forward step, at the latest input: adds it with coefficient 0 if it is new, then h += step
  /// · e f.
  void descend(Input u, double error);

  /// The backward step: moves each hᵢ towards 0 by `threshold(i)`, and drops the atoms that reach
  /// it. They are asked for from the last to the first.
  template <class Threshold>
  void shrink(const Threshold& threshold) {
    for (std::size_t i = atoms(); i-- > 0;) {
      double& h = dictionary_.weight(i);
      h = std::copysign(std::max(std::abs(h) - threshold(i), 0.0), h);
      if (h == 0) dictionary_.remove(i);
    }
  }

  std::optional<double> sparsity_;  ///< empty if it follows the targets' size
  double relative_sparsity_;
  TargetSize target_size_;

 private:
  double step_;
  StepDecay decay_;
  double coherence_;
  std::size_t budget_;
};

}  // namespace kafbench
