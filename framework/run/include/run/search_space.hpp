#pragma once

#include <suite/suite.hpp>

namespace kafbench::run {

/// A place in a search. Each axis has a coordinate in [0, 1], or none for the parameter's default,
/// which may lie outside the range: a step_decay of 0 turns the decay off.
using Point = std::vector<std::optional<double>>;

/// The points that a search tries. It has two rounds, and the second may be empty.
///
/// Every algorithm gets `draws` points in all, unless its axes are all lists with no more
/// combinations than that; then it gets each combination once. The first point is the defaults,
/// so that tuning can keep them, unless a range or a list of the suite's own shuts one out. In
/// a grid that needs all the draws, they take the place of the point nearest to them.
class SearchSpace {
 public:
  /// `scale` is the data's, on which it depends whether a range holds a default.
  SearchSpace(const suite::Algorithm& algorithm, const suite::Tuning& tuning, double scale);

  /// The defaults, and the largest even grid that fits or half of the draws spread at random.
  [[nodiscard]] std::vector<Point> coarse(std::uint64_t seed) const;
  /// The rest of the draws, at random within 0.15 of the best coarse point on each axis.
  [[nodiscard]] std::vector<Point> fine(const Point& best, std::uint64_t seed) const;
  /// The points of both rounds.
  [[nodiscard]] std::size_t size() const;

 private:
  [[nodiscard]] std::optional<std::size_t> few_combinations() const;
  [[nodiscard]] std::vector<std::size_t> grid_sides() const;
  [[nodiscard]] std::size_t coarse_size() const;
  [[nodiscard]] std::vector<Point> anywhere(std::size_t count, std::uint64_t seed) const;
  [[nodiscard]] std::vector<Point> grid() const;

  const std::vector<suite::SearchAxis>& axes_;
  const suite::Tuning& tuning_;
  Point defaults_;  // where each lies on its axis, if it does
  bool tries_defaults_ = true;
};

/// An algorithm's given values, with those of its axes at `point`.
host::GivenValues values_at(const suite::Algorithm& algorithm, const Point& point, double scale);

enum class End { lower, upper };

/// The end of an axis at which a coordinate sits, if the parameter could go beyond it.
std::optional<End> end_reached(const suite::Algorithm& algorithm, std::size_t axis,
                               std::optional<double> coordinate);

}  // namespace kafbench::run
