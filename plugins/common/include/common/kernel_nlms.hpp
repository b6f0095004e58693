// The engine of knlms and mknlms: normalised LMS on the values of a growing set of atoms.
#pragma once

#include <common/step_decay.hpp>
#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

class KernelNlms : public KernelFilter {
 public:
  /// `width` is `sigma` or `sigmas`.
  static std::vector<Parameter> shared_parameters(Parameter width);
  static Complexity complexity();

  /// With the kernel that the settings choose.
  explicit KernelNlms(const Settings& settings);
  /// With Gaussians of several widths. With `per_width`, the atoms and the growth rule are those of
  /// chypass. Otherwise each centre brings one unit-peak atom of every width.
  KernelNlms(const Settings& settings, Vector sigmas, bool per_width);

  double learn(Input u, double target);

  void atom_values(Input u, std::span<double> f) const;
  [[nodiscard]] static double metric(std::size_t i, std::size_t j) { return i == j ? 1 : 0; }

  void state(Archive& archive) {
    archive(dictionary_, widths_);
    decay_.state_since_version_2(archive);
    direction_.resize(atoms());
  }

 private:
  KernelNlms(const Settings& settings, KernelFilter filter, Vector sigmas, bool per_width);

  [[nodiscard]] bool is_full() const;
  void grow_every_width(Input u);
  void grow_one_width(Input u);
  void add(Input u, std::size_t width);

  double step_;
  StepDecay decay_;
  double coherence_;
  double min_error_;
  double hyperslab_;
  double regularization_;
  std::size_t budget_;
  Vector sigmas_;  // coarsest first
  bool per_width_;
  bool has_own_widths_;
  Vector peaks_;  // of each width's atoms, over the highest

  std::vector<std::size_t> widths_;
  Vector direction_;
};

}  // namespace kafbench
