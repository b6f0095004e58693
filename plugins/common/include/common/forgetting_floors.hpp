#pragma once

#include <algorithm>
#include <cmath>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/complex.hpp>

namespace kafbench {

/// Where RLS stops forgetting.
///
/// While an input stands still, R gains nothing across it and decays to 0 there. The gain then
/// magnifies rounding and sensor noise without limit, which is called windup. So each pivot of R
/// has a floor: a hundredth of the R that the filter started with, or less for an input whose whole
/// range is smaller than that would allow for. Nor is a pivot lost beside its input's own size.
/// Inputs that keep varying reach no floor. The range of a complex input is the wider of its
/// parts'.
template <class Number>
class ForgettingFloors {
 public:
  ForgettingFloors(std::size_t size, double regularization, double forgetting)
      : usual_(std::sqrt(regularization) / 10),
        resolution_(1e-6 / std::sqrt(1 - forgetting)),
        lows_(parts * size, HUGE_VAL),
        highs_(parts * size, -HUGE_VAL),
        floors_(size) {}

  /// Takes in a regressor, and gives the least value of each pivot: of D, where R = UᴴDU.
  Values after(InputOf<Number> x) {
    const Values values = parts_of(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t k = parts * i; k < parts * (i + 1); ++k) {
        lows_[k] = std::min(lows_[k], values[k]);
        highs_[k] = std::max(highs_[k], values[k]);
      }
      const double range = range_of(i);
      const double root = range > 0 ? std::min(usual_, 0.01 * range) : usual_;
      floors_[i] = std::max(root * root, squared_size(resolution_ * x[i]));
    }
    return floors_;
  }

  /// Whether a pivot is one that only a tiny range allows. Its input is either in a tiny unit, or
  /// has not yet moved beyond its sensor's noise, and only the future can tell which.
  [[nodiscard]] bool is_faint(double pivot) const { return pivot < usual_ * usual_ / 4; }

  /// How far a value of input i lies beyond ten times its range so far. If the input is faint, its
  /// weight cannot be trusted that far out.
  [[nodiscard]] Number excess(std::size_t i, Number value) const {
    const double reach = 10 * range_of(i);
    const auto beyond = [&](std::size_t k, double part) {
      return reach > 0 ? part - std::clamp(part, lows_[k] - reach, highs_[k] + reach) : 0;
    };
    if constexpr (is_complex<Number>) {
      return {beyond(2 * i, value.real()), beyond(2 * i + 1, value.imag())};
    } else {
      return beyond(i, value);
    }
  }

  void state(Archive& archive) { archive(std::span(lows_), std::span(highs_)); }

 private:
  static constexpr std::size_t parts = is_complex<Number> ? 2 : 1;

  [[nodiscard]] double range_of(std::size_t i) const {
    const double first = highs_[parts * i] - lows_[parts * i];
    return parts == 1 ? first : std::max(first, highs_[2 * i + 1] - lows_[2 * i + 1]);
  }

  double usual_;
  double resolution_;
  Vector lows_;
  Vector highs_;
  Vector floors_;
};

}  // namespace kafbench
