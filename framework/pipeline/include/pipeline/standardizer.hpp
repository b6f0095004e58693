#pragma once

#include <algorithm>
#include <cmath>
#include <datasets/moments.hpp>
#include <optional>
#include <pipeline/extent.hpp>
#include <vector>

namespace kafbench::pipeline {

/// Brings one input to mean 0 and variance 1, by its values over the known samples.
///
/// Those may say nothing of its size. A valve that stays shut has no spread, and a set point that
/// flickers in its last digit has one that is far too small. Any guess would depend on the input's
/// unit. So such an input is held at 0, or left to flicker, until it first moves in earnest.
///
/// If the model goes on learning, the input is then scaled by its distance from the mean, and that
/// is renewed whenever the distance doubles. A frozen model has learned nothing about a value that
/// has moved, and is given it as 0.
class Standardizer {
 public:
  /// What a saved model keeps.
  struct State {
    double mean = 0;
    double spread = 1;
    std::optional<double> reach;     ///< beyond which such an input has moved
    std::optional<double> distance;  ///< by which it is scaled, once it has
  };

  /// Changes nothing.
  Standardizer() = default;
  Standardizer(const datasets::Moments& known, const Extent& extent, bool keeps_learning);
  Standardizer(const State& state, bool keeps_learning);
  [[nodiscard]] State state() const;

  /// Gives the parts of a complex input one spread, which brings the mean of its squared size to 1.
  /// If both are constant, they stay as they are.
  static void join(Standardizer& real, Standardizer& imaginary);

  /// Whether later samples can change it. If so, see() must be shown each in turn.
  [[nodiscard]] bool is_watching() const { return is_watching_; }
  void see(std::size_t sample, double value);

  /// Only the first `seen` samples count, and the value itself.
  [[nodiscard]] double operator()(std::size_t seen, double value) const {
    if (const double distance = is_watching_ ? distance_for(seen, value) : 0; distance > 0)
      return (value - mean_) / (distance / size());
    if (std::isnan(value)) return value;
    return spread_ == 0 || has_moved(value) ? 0 : (value - mean_) / spread_;
  }

  /// Whether any value in this range simply becomes (value − mean()) / spread().
  [[nodiscard]] bool is_plain_for(double low, double high) const {
    return spread_ != 0 && steps_.empty() && !has_moved(low) && !has_moved(high);
  }

  [[nodiscard]] double mean() const { return mean_; }
  /// Over the known samples; 0 if it is constant there.
  [[nodiscard]] double spread() const { return spread_; }
  /// Whether the known samples gave it no size, and this value lies well away from them.
  [[nodiscard]] bool has_moved(double value) const { return std::abs(value - mean_) > reach_; }

 private:
  struct Step {
    std::size_t sample;
    double distance;  // from the mean, at that sample
  };

  // 0 if it has not moved yet.
  [[nodiscard]] double distance_for(std::size_t seen, double value) const;
  // Widths and steps were tuned with this input at 0, or flickering about ±1. The first is let in
  // gently, so that it can be learned if it matters, and does little harm if it is only noise.
  [[nodiscard]] double size() const { return spread_ == 0 ? 0.1 : 1; }

  double mean_ = 0;
  double spread_ = 1;
  double reach_ = HUGE_VAL;
  bool is_watching_ = false;
  std::vector<Step> steps_;
};

}  // namespace kafbench::pipeline
