// Seeded tables of several series, with all that makes it hard to say what is known when.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace kafbench::test {

struct Reading {
  double time;
  std::size_t site;
  double x;  ///< NaN if it is blank
  double y;
};

struct DrawnTable {
  std::vector<Reading> rows;  ///< in the order of time; within one time, in any
  std::size_t horizon;
  std::string dataset;    ///< the keys of a suite's dataset, which reads data.csv
  std::string algorithm;  ///< those of its one algorithm

  [[nodiscard]] std::string suite() const;
};

/// Sites start late, end early, pause, drift or run at rates of their own, and cells are blank.
DrawnTable draw_table(std::uint64_t seed);

std::string line_of(const Reading& row);
std::string csv_of(const std::vector<Reading>& rows);

}  // namespace kafbench::test
