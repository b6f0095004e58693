#pragma once

#include <algorithm>
#include <array>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench {

/// A Catmull–Rom spline φ through evenly spaced knots, centred on 0. It starts as φ(s) = s, and is
/// flat beyond its second knot from each end.
class Curve {
 public:
  /// Where a value falls.
  struct Place {
    std::size_t first;  ///< of the four knots that count there
    double t;           ///< from 0 at the second of those to 1 at the third
    bool is_held;

    /// ∂φ/∂q for those four.
    [[nodiscard]] std::array<double, 4> basis() const {
      return {((2 - t) * t - 1) * t / 2, ((3 * t - 5) * t * t + 2) / 2,
              ((4 - 3 * t) * t + 1) * t / 2, (t - 1) * t * t / 2};
    }
  };

  Curve(std::size_t knots, double spacing) : spacing_(spacing), knots_(knots) {
    for (std::size_t i = 0; i < knots; ++i)
      knots_[i] = (static_cast<double>(i) - middle()) * spacing;
  }

  [[nodiscard]] Place place_of(double s) const {
    const auto last = static_cast<double>(knots_.size() - 2);
    const double free = s / spacing_ + middle();
    const double p = std::min(last, std::max(1.0, free));  // in this order, NaN becomes 1
    const std::size_t i = std::min(static_cast<std::size_t>(p), knots_.size() - 3);
    return {i - 1, p - static_cast<double>(i), p != free};
  }

  [[nodiscard]] double value(const Place& place) const { return weigh(place, place.basis()); }

  [[nodiscard]] double slope(const Place& place) const {
    if (place.is_held) return 0;
    const double t = place.t;
    return weigh(place,
                 {(4 - 3 * t) * t - 1, (9 * t - 10) * t, (8 - 9 * t) * t + 1, (3 * t - 2) * t}) /
           (2 * spacing_);
  }

  [[nodiscard]] double spacing() const { return spacing_; }
  /// It is flat where |s| exceeds this.
  [[nodiscard]] double reach() const { return (middle() - 1) * spacing_; }
  /// The values q.
  [[nodiscard]] std::span<double> knots() { return knots_; }

  void state(Archive& archive) { archive(knots()); }

 private:
  [[nodiscard]] double middle() const { return static_cast<double>(knots_.size() - 1) / 2; }

  [[nodiscard]] double weigh(const Place& place, const std::array<double, 4>& shares) const {
    double sum = 0;
    for (std::size_t k = 0; k < shares.size(); ++k) sum += shares[k] * knots_[place.first + k];
    return sum;
  }

  double spacing_;
  Vector knots_;
};

}  // namespace kafbench
