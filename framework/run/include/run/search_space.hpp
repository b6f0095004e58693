#pragma once

#include <suite/suite.hpp>

namespace kafbench::run {

/// A place in a search, with a coordinate in [0, 1] for each axis.
using Point = std::vector<double>;

/// The points that a search tries. It has two rounds, and the second may be empty.
///
/// Every algorithm gets `draws` points in all, unless its axes are all lists with no more
/// combinations than that; then it gets each combination once.
class SearchSpace {
 public:
  SearchSpace(const std::vector<suite::Axis>& axes, const suite::Tuning& tuning)
      : axes_(axes), tuning_(tuning) {}

  /// The largest even grid that the draws allow, or half of the draws spread at random.
  [[nodiscard]] std::vector<Point> coarse(std::uint64_t seed) const;

  /// The rest of the draws, at random within 0.15 of the best coarse point on each axis.
  [[nodiscard]] std::vector<Point> fine(const Point& best, std::uint64_t seed) const;

  /// The points of both rounds.
  [[nodiscard]] std::size_t size() const;

 private:
  [[nodiscard]] std::optional<std::size_t> few_combinations() const;
  [[nodiscard]] std::vector<std::size_t> grid_sides() const;
  [[nodiscard]] std::size_t coarse_size() const;

  const std::vector<suite::Axis>& axes_;
  const suite::Tuning& tuning_;
};

/// An algorithm's given values, with those of its axes at `point`.
host::GivenValues values_at(const suite::Algorithm& algorithm, const Point& point, double scale);

}  // namespace kafbench::run
