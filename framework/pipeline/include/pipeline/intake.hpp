#pragma once

#include <pipeline/prepared.hpp>

namespace kafbench::pipeline {

/// What prepare() does to a table, for the rows of one series as they come. A saved model keeps all
/// its members.
struct Intake {
  /// A row that lacks a target, which another may yet replace.
  struct OpenRow {
    std::size_t position = 0;
    std::vector<double> values;
  };

  /// What is screened in each row, and how.
  struct Screen {
    std::span<const datasets::Lane> lanes;
    std::size_t targets;  ///< how many of those, at the front, are the targets'
    Screening screening;
    bool is_apart;  ///< see Layout::screens_apart
  };

  /// `given` has a row's value in each lane. Fills `values` with those, or with stand-ins, and
  /// returns the cells that it has replaced.
  std::vector<WildCell> take(std::size_t position, std::span<const double> given,
                             std::span<double> values, const Screen& screen, bool is_open);
  /// Forgets the open rows from this position on, as if they had never come.
  void go_back(std::size_t position, const Screen& screen);
  /// Nothing will ask about the rows before this position.
  void forget(std::size_t position);
  /// Whether a column has had a stand-in at a position from `first` to `last`.
  [[nodiscard]] bool is_wild(std::size_t column, std::size_t first, std::size_t last) const;

  std::vector<Gauge> gauges;
  SeriesUnit unit;
  std::vector<WildCell> wild;  ///< of the recent rows, by position
  std::vector<OpenRow> open;
  std::vector<Gauge> before_open;
  /// For a while after the unit is settled: the outputs in the file's unit, of the row that settled
  /// it and then of each of the rows before, as far back as a forecast starts.
  std::vector<double> unscaled;
};

}  // namespace kafbench::pipeline
