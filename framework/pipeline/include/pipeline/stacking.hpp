// A test set of its own, below the training rows.
//
// A run has one table, so the two are stacked. Each was put in order by itself, since the test set
// may be from any time, even the same one, and may have other series. Layout::test_start keeps
// every lag on its own side.
#pragma once

#include <pipeline/timeline.hpp>

namespace kafbench::pipeline {

class Stacking {
 public:
  /// The two tables have the same columns, and are in the order of their timelines.
  Stacking(const Timeline& training_line, const datasets::Table& training,
           const Timeline& test_line, const datasets::Table& test);

  /// The tables of any run. Throws DataError if together they pass the limits.
  [[nodiscard]] datasets::Table stack(const datasets::Table& training,
                                      const datasets::Table& test) const;
  /// That of the stacked table, which is left for the caller to give it.
  [[nodiscard]] Timeline join(const Timeline& training, const Timeline& test) const;

 private:
  struct Side {
    std::size_t start = 0;
    std::size_t rows = 0;             // of its own table
    std::vector<std::size_t> places;  // of each of its series among all
  };

  [[nodiscard]] std::size_t stacked_row(const Side& side, std::size_t row) const {
    return side.start + row / side.places.size() * series_ + side.places[row % side.places.size()];
  }

  Side training_;
  Side test_;
  std::size_t series_ = 1;
  std::size_t rows_ = 0;
};

}  // namespace kafbench::pipeline
