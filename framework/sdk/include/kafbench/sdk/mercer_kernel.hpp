#pragma once

#include <functional>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// The function κ(a, b) that a dictionary's atoms are made of. An atom with centre c is κ(·, c).
///
/// A Gaussian suits smooth systems. A Laplace kernel has a cusp, and suits rough ones. A polynomial
/// one spans a Volterra series, and a linear one gives back the linear filter. They can be added,
/// and each input can have a width of its own:
///
///   MercerKernel::laplace(0.5).plus(0.3, MercerKernel::linear()).with_input_widths({1, 4})
///
/// A Dictionary runs all of these on vector code.
class MercerKernel {
 public:
  using Function = std::function<double(Input, Input)>;

  /// exp(−‖a − b‖² / 2σ²)
  static MercerKernel gaussian(double sigma);
  /// exp(−‖a − b‖ / σ)
  static MercerKernel laplace(double sigma);
  /// (aᵀb + offset)^degree
  static MercerKernel polynomial(std::size_t degree, double offset);
  /// aᵀb
  static MercerKernel linear() { return polynomial(1, 0); }
  /// Any symmetric, positive semidefinite function. It is called once for each atom.
  static MercerKernel custom(Function function);

  /// The one that `kernel` and the parameters beside it choose; see KernelFilter. For a plugin that
  /// has only `sigma`, that is a Gaussian. Throws Refusal if they do not go together.
  static MercerKernel chosen_in(const Settings& settings);

  /// This kernel, plus `weight` times another.
  [[nodiscard]] MercerKernel plus(double weight, const MercerKernel& other) const;
  /// Every term but a custom one then sees input l divided by widths[l].
  [[nodiscard]] MercerKernel with_input_widths(Values widths) const;

  [[nodiscard]] double operator()(Input a, Input b) const;
  /// κ(u, u).
  [[nodiscard]] double own(Input u) const { return has_unit_peak() ? 1 : (*this)(u, u); }
  /// Whether it is one Gaussian or Laplace kernel, for which κ(u, u) = 1 everywhere.
  [[nodiscard]] bool has_unit_peak() const { return terms_.size() == 1 && terms_[0].is_radial(); }

 private:
  friend class Dictionary;

  struct Term {
    enum class Shape { gaussian, laplace, polynomial, custom };

    Shape shape;
    double weight = 1;
    double sigma = 1;
    std::size_t degree = 1;
    double offset = 0;
    Function function;

    [[nodiscard]] bool is_radial() const {
      return shape == Shape::gaussian || shape == Shape::laplace;
    }
  };

  explicit MercerKernel(Term term) : terms_{std::move(term)} {}

  std::vector<Term> terms_;
  Vector input_weights_;  // 1 / width²; empty if all are 1
};

}  // namespace kafbench
