#pragma once

#include <kafbench/sdk/dictionary.hpp>

namespace kafbench::projection {

using Indices = std::span<const std::size_t>;

/// A dictionary whose atoms each have one of a few widths.
///
/// The paper's atoms are normalised, N = (2πσ²)^(−L/2) k. That factor underflows in many
/// dimensions, so everything here works on the unit-peak k, and log_peak() restores the factor in
/// the few places where it matters.
class Atoms {
 public:
  Atoms(std::size_t dimension, Vector sigmas);

  /// The widths, coarsest first. A "width" elsewhere is an index into these.
  [[nodiscard]] const Vector& sigmas() const { return sigmas_; }
  [[nodiscard]] std::size_t width(std::size_t atom) const { return widths_[atom]; }

  /// log (2πσ²)^(−L/2).
  [[nodiscard]] double log_peak(std::size_t width) const;

  [[nodiscard]] std::size_t size() const { return dictionary_.size(); }
  [[nodiscard]] const Dictionary& dictionary() const { return dictionary_; }
  [[nodiscard]] std::span<double> weights() { return dictionary_.weights(); }

  /// Adds an atom with weight 0 at the latest input.
  void add(Input u, std::size_t width);
  void remove(std::size_t atom);

  void state(Archive& archive) { archive(dictionary_, widths_); }

 private:
  Vector sigmas_;
  Dictionary dictionary_;
  std::vector<std::size_t> widths_;
};

}  // namespace kafbench::projection
