#pragma once

#include <cmath>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/mercer_kernel.hpp>
#include <optional>

namespace kafbench {

/// A weighted sum of atoms, Σ wᵢ κ(u, cᵢ), where each has its centre cᵢ and may have its own width.
///
/// Atoms stay in the order in which they were added, unless replace() is used. Only growth
/// allocates. evaluate() keeps each atom's value and distance for the rest of the step, and the
/// calls that change the atoms keep those in line.
///
/// With several outputs, each has its own weights on the same atoms. A call that names no output
/// means the first, and a new atom has the weight 0 in the others.
class Dictionary {
 public:
  Dictionary(std::size_t dimension, MercerKernel kernel, std::size_t outputs = 1);
  /// Of unit-peak Gaussians. `sigma` is the width of atoms that are added without one.
  Dictionary(std::size_t dimension, double sigma)
      : Dictionary(dimension, MercerKernel::gaussian(sigma)) {}

  [[nodiscard]] const MercerKernel& kernel() const { return kernel_; }

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t outputs() const { return 1 + further_weights_.size(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// The sum at `u`, which becomes the latest input.
  double evaluate(Input u) const;  // NOLINT(modernize-use-nodiscard): values() may be the aim
  /// The same for each output.
  void evaluate(Input u, std::span<double> sums) const {
    sums[0] = evaluate(u);
    for (std::size_t output = 1; output < sums.size(); ++output)
      sums[output] = dot(values(), weights(output));
  }

  /// Each atom's value at the latest input, and the squared distance of its centre from there,
  /// which takes no notice of any input widths.
  [[nodiscard]] Values values() const { return {values_.data(), size_}; }
  [[nodiscard]] Values squared_distances() const { return {distances_.data(), size_}; }

  /// The same distances from any other point, which leaves the latest input as it is. `distances`
  /// is resized, and may end in a few entries that belong to no atom.
  void squared_distances_from(Input point, Vector& distances) const;

  /// The largest of values(), or 0 without atoms.
  [[nodiscard]] double largest_value() const;

  /// The coherence criterion, for the latest input `u`: whether |κ(u, c)| / √(κ(u, u) κ(c, c)) is
  /// at most `coherence` for every centre c. An input with κ(u, u) = 0 would make an atom that is
  /// 0, and is not new.
  [[nodiscard]] bool is_new(Input u, double coherence) const;

  /// The atom whose centre is nearest to the latest input, if it lies within `radius`.
  [[nodiscard]] std::optional<std::size_t> nearest_within(double radius) const;

  /// Adds an atom centred on `u`, which must be the latest input for values() to stay true.
  void add(Input u, double weight = 0) { add(u, weight, sigma_); }
  void add(Input u, double weight, double sigma);

  /// Moves every later atom down by one place, in O(r).
  void remove(std::size_t atom);

  /// Removes every atom, and keeps the memory.
  void clear();
  /// Allocates now for so many atoms.
  void reserve(std::size_t atoms);

  /// Puts a new atom in the place of an old one, in O(1). No other atom moves, so a filter that
  /// drops its oldest keeps count of which place that is.
  void replace(std::size_t atom, Input u, double weight = 0) { replace(atom, u, weight, sigma_); }
  void replace(std::size_t atom, Input u, double weight, double sigma);

  [[nodiscard]] Input centre(std::size_t atom) const {
    return {centres_.data() + atom * dimension_, dimension_};
  }
  [[nodiscard]] double& weight(std::size_t atom) { return weights_[atom]; }
  [[nodiscard]] std::span<double> weights() { return {weights_.data(), size_}; }
  [[nodiscard]] Values weights() const { return {weights_.data(), size_}; }
  [[nodiscard]] std::span<double> weights(std::size_t output) {
    return {(output == 0 ? weights_ : further_weights_[output - 1]).data(), size_};
  }
  [[nodiscard]] Values weights(std::size_t output) const {
    return {(output == 0 ? weights_ : further_weights_[output - 1]).data(), size_};
  }

  void state(Archive& archive);

 private:
  double evaluate_terms(Input u) const;  // NOLINT(modernize-use-nodiscard)
  void make_room(std::size_t atoms);
  void fill_place(std::size_t atom, double weight, double sigma);
  void copy_centre_into_group(std::size_t atom);

  std::size_t dimension_;
  MercerKernel kernel_;
  bool is_plain_gaussian_;  // which has a routine of its own
  double sigma_;
  std::size_t size_ = 0;
  Vector centres_;  // one after another
  Vector norms_;    // √κ(c, c); empty for a unit peak

  // These are padded to whole vectors with atoms of weight 0.
  detail::AlignedVector grouped_centres_;
  detail::AlignedVector rates_;  // −log₂(e) / 2σ²
  detail::AlignedVector weights_;
  std::vector<detail::AlignedVector> further_weights_;  // of each output after the first
  mutable detail::AlignedVector distances_;
  mutable detail::AlignedVector values_;
  mutable detail::AlignedVector scratch_;  // empty for a plain Gaussian
};

/// Returns ‖a − b‖².
inline double squared_distance(Input a, Input b) {
  double sum = 0;
  for (std::size_t l = 0; l < a.size(); ++l) sum += (a[l] - b[l]) * (a[l] - b[l]);
  return sum;
}

/// One unit-peak Gaussian, for where a whole pass is not needed.
inline double gaussian(Input a, Input b, double sigma) {
  return std::exp(-squared_distance(a, b) / (2 * sigma * sigma));
}

}  // namespace kafbench
