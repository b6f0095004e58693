// An interval around any model's predictions, from its own recent errors.
//
// Its half-width is the product of two numbers. The first is the mean size of the last few dozen
// errors, which follows noise that changes. The second is a factor that starts as for Gaussian
// noise, grows a little after each miss and shrinks after each hit, by such amounts that it can
// only stay put if the share of misses is the one that was asked for. So the long-run coverage is
// right whatever the shape of the noise. This is the adaptive conformal inference of Gibbs and
// Candès (NeurIPS 2021), on the logarithm of the width.
//
// An error is known no sooner than its target, so each waits for `delay` rows of its series.
#pragma once

#include <cmath>
#include <cstddef>
#include <pipeline/layout.hpp>
#include <vector>

namespace kafbench::schedule {

/// One prediction, with what its model's errors say of it. All but that may be NaN.
struct Answer {
  double prediction = datasets::no_value;
  double lower = datasets::no_value;
  double upper = datasets::no_value;
  bool is_alarm = false;  ///< its target lies far outside the interval
};

class Intervals {
 public:
  /// What the errors of one output of one series have shown.
  struct Width {
    std::size_t errors = 0;
    double size = 0;
    double stretch = 0;  ///< the logarithm of the factor, over the Gaussian one
  };

  struct Error {
    std::size_t position = 0;
    double size = 0;
    double half_width = 0;  ///< of the interval that it had; NaN for none
  };

  struct Lane {
    Width width;
    std::vector<Error> waiting;
  };

  /// What a saved model keeps.
  struct State {
    double level = usual_level;
    std::vector<Lane> lanes;  ///< for each series, one for each output
  };

  static constexpr double usual_level = 0.9;

  /// Whether a share of the targets can be asked for.
  static bool can_cover(double level) { return level >= 0.5 && level <= 0.999; }

  /// Throws std::invalid_argument for a level that it cannot cover.
  Intervals(State state, std::size_t outputs, std::size_t delay, pipeline::Bounds bounds);

  [[nodiscard]] const State& state() const { return state_; }

  /// Keeps what it knows of the errors' size.
  void set_level(double level);

  struct Place {
    std::size_t series = 0;
    std::size_t position = 0;
    std::size_t output = 0;
  };

  /// `target` may be NaN. The interval is `widening` times as wide as the errors say.
  [[nodiscard]] Answer judge(const Place& place, double prediction, double target,
                             double widening = 1) const;

  /// The same, and it notes the error.
  Answer take(const Place& place, double prediction, double target);

 private:
  [[nodiscard]] double half_width(const Place& place) const;
  [[nodiscard]] Answer answer(double prediction, double target, double half_width) const;
  void add(Width& width, const Error& error) const;

  State state_;
  std::size_t outputs_;
  std::size_t delay_;
  pipeline::Bounds bounds_;
  double deviations_ = 0;  // that a Gaussian's interval reaches to
  double rate_ = 0;
};

}  // namespace kafbench::schedule
