#pragma once

#include <kafbench/sdk/rough_matrix.hpp>
#include <memory>

#include "projection/closed_form.hpp"

namespace kafbench::projection {

/// The Gram matrix G that an update is measured in, for unit-peak atoms.
class Metric {
 public:
  /// When the entries between atoms that are already there change.
  enum class Changes { never, with_dictionary, every_step };

  virtual ~Metric() = default;

  [[nodiscard]] virtual Changes changes() const = 0;

  /// G is entry(i, j) · exp(log_unit()). The common factor keeps the entries within range.
  [[nodiscard]] virtual double entry(const Atoms& atoms, std::size_t i, std::size_t j) const = 0;
  [[nodiscard]] virtual double log_unit() const = 0;

  /// entry() for each pair a < b of a few selected atoms, in the order (0, 1), (0, 2), (1, 2)…
  virtual void pairs(const Atoms& atoms, Indices selected, std::span<double> entries) const = 0;

  /// 1 / √entry(i, i), for each atom.
  [[nodiscard]] virtual Values inverse_norms() const = 0;

  /// For each atom, a number that rises with its coherence with this one.
  virtual void closeness(const Atoms& atoms, std::size_t atom, std::span<double> scores) const = 0;
  /// The same, where scores that are nearly right come much sooner.
  [[nodiscard]] virtual Doubt rough_closeness(const Atoms& atoms, std::size_t atom,
                                              std::span<double> scores) const {
    closeness(atoms, atom, scores);
    return {};
  }

  /// Called after `atoms` has gained its last atom, at the latest input, and before it loses one.
  virtual void add(const Atoms& atoms) = 0;
  virtual void remove(std::size_t atom) = 0;

  /// Called at each step with the selected atoms and their values.
  virtual void observe(Indices /*selected*/, Values /*values*/) {}

  virtual void state(Archive& archive) = 0;

 protected:
  /// Writes entry(i, j) in the order of pairs().
  static void fill_pairs(Indices selected, std::span<double> entries, const auto& entry) {
    std::size_t pair = 0;
    for (std::size_t b = 1; b < selected.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) entries[pair++] = entry(selected[a], selected[b]);
    }
  }
};

/// Works each entry out when asked, so its memory grows only as the atoms do.
std::unique_ptr<Metric> closed_form_metric(ClosedForm form);

/// The mean of f fᵀ over the centres of all atoms.
std::unique_ptr<Metric> finite_sample_metric(std::size_t dimension);

/// The sum of f fᵀ over the steps, each restricted to the atoms that it selected.
std::unique_ptr<Metric> recursive_metric();

}  // namespace kafbench::projection
