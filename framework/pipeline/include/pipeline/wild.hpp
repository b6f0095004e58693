// Values that are probably faults: a spike, a dropout, a slipped decimal point.
//
// One such value, once learned, can spoil a model for hundreds of rows, and as a lag it spoils
// every prediction that reads it. When it comes, nothing yet tells it from the start of a real
// change. So the first value that lies far from all before it is held back, and the last good one
// stands in for it. If the next lies as far, the change is real. So are spikes that come often, as
// showers do, and so is a target that leaps just as one input does something rare, as sales do in a
// promotion.
//
// A verdict on an input never rests on its own row's target. No verdict rests on a later row, so a
// run and a stream reach the same one.
#pragma once

#include <datasets/table.hpp>
#include <pipeline/magnitude.hpp>
#include <span>

namespace kafbench::pipeline {

/// Which values are held back.
enum class Screening {
  none,
  absurd,  ///< see Magnitude
  wild,    ///< those too
};

/// One that is.
struct WildCell {
  std::size_t row = 0;
  std::size_t column = 0;
  double value = 0;
  bool is_imaginary = false;  ///< that is the part of a complex cell which it is
};

/// Follows one lane of one series. A saved model keeps all its members.
struct Gauge {
  /// It knows the usual size of these values, which may have gaps, and is ready to be shown them
  /// from the first. So it can judge even the first of a run's unscored rows.
  static Gauge for_opening(std::span<const double> values);

  /// Returns what to use for the value at this position: itself, or else the last good one.
  double take(std::size_t position, double value, Screening screening);

  [[nodiscard]] bool is_wild(std::size_t position, double value) const;
  /// Whether this is one of the few moves of a column that mostly stands still.
  [[nodiscard]] bool is_stirred_by(double value) const;
  /// From now on such a value is usual.
  void widen(double value, double jump);

  Magnitude magnitude;
  std::size_t count = 0;  ///< of the good values
  std::size_t moves = 0;  ///< of those, the ones that differ from the one before
  double low = 0;
  double high = 0;
  double step = 0;  ///< the largest from one row to the next
  double last = 0;
  std::size_t last_position = 0;

  double held = 0;        ///< how far the value before was from `last`, if it was held back
  double crowd = 0;       ///< wild values, of which the older count less
  double least_jump = 0;  ///< among those
  std::size_t crowd_position = 0;

 private:
  bool is_believed(std::size_t position, double value);
  void accept(std::size_t position, double value);
};

/// For each row of a record that starts at this position. Its first value is no step from the last
/// of the record before, nor may that stand in for it.
void start_afresh(std::span<Gauge> gauges, std::size_t first_position,
                  std::span<const double> values);

/// Puts stand-ins among the values of one row. They are beside the gauges, and the first `targets`
/// are those of the targets. For `is_apart`, see Layout::screens_apart.
void screen_row(std::span<Gauge> gauges, std::size_t position, std::span<double> values,
                Screening screening, std::size_t targets, bool is_apart);

}  // namespace kafbench::pipeline
