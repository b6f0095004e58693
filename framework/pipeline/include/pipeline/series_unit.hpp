// One model for series of very different sizes.
//
// A kiosk sells 10 a day and a web shop 20,000. A model that learns both as they are makes errors
// of the shop's size for the kiosk too. So each series is given to it in a unit of its own: less
// its mean, and over its usual step from row to row.
#pragma once

#include <datasets/table.hpp>
#include <optional>
#include <span>
#include <vector>

namespace kafbench::pipeline {

class Pipeline;

/// The units of one series, in each lane of Layout::per_series. A saved model keeps all its
/// members.
struct SeriesUnit {
  /// Of one column's first values.
  struct Tally {
    double count = 0;
    double mean = 0;
    double squared_steps = 0;
    double last = 0;

    void add(double value);
    /// The root mean square of its steps; 0 if it has not moved.
    [[nodiscard]] double step() const;
    [[nodiscard]] double size() const;
    [[nodiscard]] double scaled(double value) const { return (value - mean) / size(); }
  };

  /// The targets are first.
  std::vector<Tally> tallies;
  /// How many rows of the series it rests on. Once that is set, it changes no more.
  std::optional<std::size_t> rows;

  /// Notes a row that has a target, unless the unit is fixed.
  void see(std::span<const double> values);
  /// Fixes it, if it has seen enough by this count of rows. Returns whether that has just happened.
  /// The two lanes of a complex column then get one size.
  bool settle(std::size_t count, std::span<const datasets::Lane> lanes);
  /// Whether it may be used for the target at this position, which is so many rows ahead of those
  /// that are known. Until then the last known target is the answer, and nothing is learned.
  [[nodiscard]] bool serves(std::size_t position, std::size_t ahead) const {
    return rows && (*rows == 0 || position + 1 >= *rows + ahead);
  }
  /// A value of one output in this unit, or as it is if that is not yet settled.
  [[nodiscard]] double scaled(const Pipeline& pipeline, std::size_t output, double value) const;

  struct Sample {
    std::span<double> input;
    std::span<double> factors;  ///< for each output
    std::span<double> offsets;
    /// The last known targets in the file's unit, if the table no longer has them so. To scale them
    /// back would round them by a unit that rests on later rows.
    std::span<const double> unscaled;
  };
  /// Extends a sample's factors and offsets, so that they lead back to the file's unit. If it does
  /// not serve yet, it blanks the input, and they give the last known targets. The sample's own
  /// targets are in this row of the table, and at this position of their series.
  void restore(const Pipeline& pipeline, const datasets::Table& table, std::size_t row,
               std::size_t position, const Sample& sample) const;
};

}  // namespace kafbench::pipeline
