// Seeded tables of several series, with all that makes it hard to say what is known when.
#pragma once

#include <base/random.hpp>
#include <complex>
#include <cstdint>
#include <pipeline/clock.hpp>
#include <string>
#include <vector>

namespace kafbench::test {

struct Reading {
  double time;
  std::size_t site;
  std::complex<double> x;  ///< NaN if it is blank
  std::complex<double> y;
  std::complex<double> z;  ///< a second target, in a table that has one
};

struct DrawnTable {
  std::vector<Reading> rows;  ///< in the order of time; within one time, in any
  std::size_t horizon;
  std::string dataset;    ///< the keys of a suite's dataset, which reads data.csv
  std::string algorithm;  ///< those of its one algorithm

  /// Which of x, y and z are complex.
  std::string complex_columns;
  std::size_t targets = 1;
  // Its task. `dataset` has the keys for the next two.
  std::size_t delay = 0;
  bool is_x_known = false;
  std::size_t unscored = 50;
  std::size_t first_lead = 0;
  std::size_t given = 0;
  bool is_frozen = false;
  bool has_intervals = false;

  [[nodiscard]] std::string suite() const;
  [[nodiscard]] std::string line_of(const Reading& row) const;
  [[nodiscard]] std::string csv_of(const std::vector<Reading>& some) const;
};

/// Sites start late, end early, pause, drift or run at rates of their own, and cells are blank.
/// A wide table has complex columns, or two targets, or both.
DrawnTable draw_table(std::uint64_t seed, bool is_wide);

/// The same, with any of a delay, a known input, held terms, bounds, a range of horizons,
/// intervals, a holdout and a free run.
DrawnTable draw_task(std::uint64_t seed);

/// The time so many rows of its series before this one, or where some of those are missing, so many
/// steps to the nearest.
double origin_of(const DrawnTable& table, std::size_t row, std::size_t rows_back,
                 const pipeline::Cadence& cadence);

/// This row or one soon after it, as a forecast. Of two targets it may keep either, though not at
/// its true value.
Reading asked_ahead(const DrawnTable& table, std::size_t row, base::Random& random);

}  // namespace kafbench::test
