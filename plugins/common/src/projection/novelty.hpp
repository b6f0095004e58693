#pragma once

#include <kafbench/sdk/description.hpp>
#include <memory>

#include "projection/closed_form.hpp"

namespace kafbench::projection {

/// Decides whether a candidate atom adds anything to the dictionary. `u` is always the latest
/// input, at which `atoms` has been evaluated.
class Novelty {
 public:
  virtual ~Novelty() = default;

  /// Called at each step, before the rest.
  virtual void observe(const Atoms& /*atoms*/, Input /*u*/) {}

  /// Whether the atom of this width at `u` is new.
  [[nodiscard]] virtual bool is_new(const Atoms& atoms, Input u, std::size_t width) = 0;

  /// Called after `atoms` has gained its last atom, at `u`, and before it loses one.
  virtual void add(const Atoms& atoms, Input u) = 0;
  virtual void remove(std::size_t atom) = 0;

  virtual void state(Archive& archive) = 0;

  /// What testing one candidate costs beyond a test of coherence, which the paper's counts include.
  [[nodiscard]] virtual double further_multiplications(StepSize /*size*/) const { return 0; }

  /// The coarsest width that is new. An empty dictionary takes the coarsest of all.
  [[nodiscard]] std::optional<std::size_t> first_new_width(const Atoms& atoms, Input u) {
    for (std::size_t width = 0; width < atoms.sigmas().size(); ++width) {
      if (atoms.size() == 0 || is_new(atoms, u, width)) return width;
    }
    return std::nullopt;
  }
};

/// A candidate g is new if |⟨f, g⟩| / ‖f‖‖g‖ ≤ `coherence` for every atom f.
std::unique_ptr<Novelty> closed_form_coherence(ClosedForm form, double coherence);

/// The same test, where ⟨f, g⟩ is the mean of f g over the `window` latest inputs.
std::unique_ptr<Novelty> window_coherence(std::size_t dimension, std::size_t window,
                                          double coherence);

/// Approximate linear dependence: g is new if ‖g − Pg‖² / ‖g‖² ≥ `threshold`. P projects onto the
/// `nearest` atoms most coherent with g, or onto all of them if that is 0.
std::unique_ptr<Novelty> linear_dependence(ClosedForm form, double threshold, std::size_t nearest);

}  // namespace kafbench::projection
