// The engine of hypass, chypass and the three L² plugins: one algorithm, with a choice of inner
// product. Ohnishi and Yukawa, IEEE Trans. Signal Processing 66(15), 2018, Algorithm 1. Read it in
// src/projection/algorithm.cpp.
#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/settings.hpp>
#include <memory>

namespace kafbench {

namespace projection {
class Algorithm;
}

enum class InnerProduct {
  rkhs,           ///< each width's own Hilbert space
  analytical,     ///< L² in closed form, under a flat or a Gaussian prior
  finite_sample,  ///< L² as a mean over the dictionary's centres
  recursive       ///< L² as a running sum over the inputs
};

inline constexpr const char* l2_citation =
    "M. Ohnishi and M. Yukawa, \"Online nonlinear estimation via iterative L²-space projections: "
    "reproducing kernel of subspace\", IEEE Trans. Signal Processing 66(15), 2018";

/// The family's parameters for one inner product. `width` is `sigma` or `sigmas`.
std::vector<Parameter> projection_parameters(InnerProduct product, Parameter width);

/// The count that the paper gives for CHYPASS and for Analytical.
Complexity closed_form_complexity();

class ProjectionFilter {
 public:
  ProjectionFilter(const Settings& settings, InnerProduct product);
  ~ProjectionFilter();

  [[nodiscard]] double predict(Input u) const;
  double learn(Input u, double target);

  [[nodiscard]] std::size_t atoms() const;
  [[nodiscard]] std::size_t update_size() const;

  /// For the normalised atoms with paper scaling, and for atoms of norm 1 with invariant scaling.
  void atom_values(Input u, std::span<double> f) const;
  [[nodiscard]] double metric(std::size_t i, std::size_t j) const;

  void state(Archive& archive);

 protected:
  /// What a test of linear dependence adds to the paper's count, with a candidate of each width.
  [[nodiscard]] double novelty_multiplications(StepSize size) const;

 private:
  std::unique_ptr<projection::Algorithm> algorithm_;
};

}  // namespace kafbench
