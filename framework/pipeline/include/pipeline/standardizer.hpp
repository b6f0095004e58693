#pragma once

#include <algorithm>
#include <cmath>
#include <datasets/moments.hpp>
#include <pipeline/extent.hpp>
#include <vector>

namespace kafbench::pipeline {

/// Brings one input to mean 0 and variance 1, by its values over the known samples.
///
/// Those may say nothing of its size. A valve that stays shut has no spread, and a set point that
/// flickers in its last digit has one that is far too small. Any guess would depend on the input's
/// unit. So such an input is held at 0, or left to flicker, until it first moves in earnest.
class Standardizer {
 public:
  /// Changes nothing.
  Standardizer() = default;
  Standardizer(const datasets::Moments& known, const Extent& extent);

  /// For a model that goes on learning, which shows it each later sample in turn. From its first
  /// move on, such an input is scaled by its distance from the mean, and that is renewed whenever
  /// the distance doubles. Without these calls, a value that has moved is given as 0, since a
  /// frozen model has learned nothing about it.
  void see(std::size_t sample, double value);
  /// Whether it is such an input.
  [[nodiscard]] bool may_move() const { return !std::isinf(reach_); }

  [[nodiscard]] double operator()(std::size_t sample, double value) const {
    const double deviation = value - mean_;
    if (!steps_.empty() && sample >= steps_[0].first) {
      const auto next = std::ranges::upper_bound(steps_, sample, {}, &Step::first);
      return deviation / std::prev(next)->spread;
    }
    if (std::isnan(value)) return value;
    return spread_ == 0 || has_moved(value) ? 0 : deviation / spread_;
  }

  [[nodiscard]] double mean() const { return mean_; }
  /// Over the known samples; 0 if it is constant there.
  [[nodiscard]] double spread() const { return spread_; }
  /// Whether the known samples gave it no size, and this value lies well away from them.
  [[nodiscard]] bool has_moved(double value) const { return std::abs(value - mean_) > reach_; }

  void serialize(auto& archive) { archive(mean_, spread_, reach_, steps_); }

 private:
  struct Step {
    std::size_t first;  // sample
    double spread;
    double distance;  // from the mean, at that sample

    void serialize(auto& archive) { archive(first, spread, distance); }
  };

  double mean_ = 0;
  double spread_ = 1;
  double reach_ = HUGE_VAL;
  std::vector<Step> steps_;
};

}  // namespace kafbench::pipeline
