// The delay lines among a layout's inputs.
//
// From one row to the next, the lags of a signal only move along by one. So for consecutive rows
// they can be read, and their statistics taken, once for the signal and not once for each lag. With
// a thousand lags that is most of a run's time.
#pragma once

#include <datasets/moments.hpp>
#include <pipeline/extent.hpp>
#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

/// Some consecutive slots that hold the consecutive lags of one signal, latest first.
struct Line {
  std::size_t input = 0;  ///< whose newest value is the first
  std::size_t first_slot = 0;
  std::size_t lags = 1;
  std::size_t parts = 1;

  [[nodiscard]] std::size_t slots() const { return lags * parts; }
};

/// Those that together have all its slots. Empty unless it has one series, and all its inputs are
/// signals.
std::vector<Line> lines_of(const Layout& layout);

/// How many of these rows, from the first, follow one another.
std::size_t consecutive_rows(std::span<const std::uint32_t> rows, const Layout& layout);

/// Of one slot's values over some samples, before they are standardised.
struct Statistics {
  datasets::Moments moments;
  Extent extent;

  void add(const Statistics& other) {
    moments.add(other.moments);
    extent.add(other.extent);
  }
};

/// For each slot, over the samples at these rows.
std::vector<Statistics> statistics_of(const Layout& layout, const datasets::Table& table,
                                      std::span<const std::uint32_t> rows);
/// The same for one.
Statistics statistics_of(const Layout& layout, const datasets::Table& table,
                         std::span<const std::uint32_t> rows, const Slot& slot);

}  // namespace kafbench::pipeline
