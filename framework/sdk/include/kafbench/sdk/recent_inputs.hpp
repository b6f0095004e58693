#pragma once

#include <kafbench/sdk/dictionary.hpp>

namespace kafbench {

/// The latest few samples, with the value of each of a dictionary's atoms at each of them. Values
/// are kept from the step that computed them, so a window costs no further passes.
class RecentInputs {
 public:
  struct Sample {
    Vector input;
    Vector values;
    double target = 0;

    void state(Archive& archive) { archive(std::span(input), values, target); }
  };

  RecentInputs(std::size_t dimension, std::size_t window)
      : ring_(window, {.input = Vector(dimension)}), rows_(window) {}

  /// Takes in `u`, the dictionary's latest input, in place of the oldest.
  void push(const Dictionary& dictionary, Input u, double target = 0);

  /// Call these when the dictionary gains an atom or loses one.
  void add_atom(Input centre, double sigma);
  void add_atom(Input centre, const MercerKernel& kernel);
  void remove_atom(std::size_t atom);

  /// In no particular order.
  [[nodiscard]] std::span<const Sample> samples() const {
    return {ring_.data(), seen_ < ring_.size() ? seen_ : ring_.size()};
  }

  /// The sample that came so many steps before the latest. `age` is under samples().size().
  [[nodiscard]] const Sample& aged(std::size_t age) const {
    return ring_[(seen_ - 1 - age) % ring_.size()];
  }

  /// With H the atoms' values, a row for each of samples(): product = Hx, and y += Hᵀz.
  void multiply(Values x, std::span<double> product) const;
  void add_transposed(std::span<double> y, Values z) const;

  /// Whether any atom f has (Σ f g)² > `limit` · Σ f² over the samples, where `g` has a value for
  /// each of samples().
  [[nodiscard]] bool any_coherent(Values g, double limit) const;

  void state(Archive& archive);

 private:
  [[nodiscard]] const double* const* rows() const;

  std::vector<Sample> ring_;
  mutable std::vector<const double*> rows_;
  std::size_t seen_ = 0;
};

}  // namespace kafbench
