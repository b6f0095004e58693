// Seeded tables of several series, with all that makes it hard to say what is known when.
#pragma once

#include <complex>
#include <cstdint>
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

  [[nodiscard]] std::string suite() const;
  [[nodiscard]] std::string line_of(const Reading& row) const;
  [[nodiscard]] std::string csv_of(const std::vector<Reading>& some) const;
};

/// Sites start late, end early, pause, drift or run at rates of their own, and cells are blank.
/// A wide table has complex columns, or two targets, or both.
DrawnTable draw_table(std::uint64_t seed, bool is_wide);

}  // namespace kafbench::test
