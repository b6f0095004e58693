#pragma once

#include <algorithm>
#include <cmath>
#include <kafbench/sdk/archive.hpp>

namespace kafbench {

/// Where RLS stops forgetting.
///
/// While an input stands still, R gains nothing across it and decays to 0 there. The gain then
/// magnifies rounding and sensor noise without limit, which is called windup. So each pivot of R
/// has a floor: a hundredth of the R that the filter started with, or less for an input whose whole
/// range is smaller than that would allow for. Nor is a pivot lost beside its input's own size.
/// Inputs that keep varying reach no floor.
class ForgettingFloors {
 public:
  ForgettingFloors(std::size_t size, double regularization, double forgetting)
      : usual_(std::sqrt(regularization) / 10),
        resolution_(1e-6 / std::sqrt(1 - forgetting)),
        lows_(size, HUGE_VAL),
        highs_(size, -HUGE_VAL),
        floors_(size) {}

  /// Takes in a regressor, and gives the least value of each pivot: of D, where R = UᵀDU.
  Values after(Values x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      lows_[i] = std::min(lows_[i], x[i]);
      highs_[i] = std::max(highs_[i], x[i]);
      const double range = highs_[i] - lows_[i];
      const double root = std::max(range > 0 ? std::min(usual_, 0.01 * range) : usual_,
                                   resolution_ * std::abs(x[i]));
      floors_[i] = root * root;
    }
    return floors_;
  }

  /// Whether a pivot is one that only a tiny range allows. Its input is either in a tiny unit, or
  /// has not yet moved beyond its sensor's noise, and only the future can tell which.
  [[nodiscard]] bool is_faint(double pivot) const { return pivot < usual_ * usual_ / 4; }

  /// How far a value of input i lies beyond ten times its range so far. If the input is faint, its
  /// weight cannot be trusted that far out.
  [[nodiscard]] double excess(std::size_t i, double value) const {
    const double reach = 10 * (highs_[i] - lows_[i]);
    return reach > 0 ? value - std::clamp(value, lows_[i] - reach, highs_[i] + reach) : 0;
  }

  void state(Archive& archive) { archive(std::span(lows_), std::span(highs_)); }

 private:
  double usual_;
  double resolution_;
  Vector lows_;
  Vector highs_;
  Vector floors_;
};

}  // namespace kafbench
