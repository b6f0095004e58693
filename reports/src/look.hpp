// How a series looks, in every chart and format.
#pragma once

#include <array>
#include <string_view>

#include "document.hpp"

namespace kafbench::reports {

struct Look {
  std::string_view colour;  ///< RRGGBB
  std::vector<int> dash;    ///< lengths on and off, in pixels; empty for a solid line
  std::size_t shape;        ///< circle, square, triangle, diamond or triangle pointing down
};

/// Neighbours differ in all three, so no reader needs colour. Since the cycles have no common
/// factor, the first 56 lines differ, and the first 35 dots.
inline Look look_of(Series series) {
  // Okabe and Ito's palette for colour-blind readers. Its yellow is faint on white and its black on
  // a dark page, so a grey stands for both.
  constexpr std::array colours{"0072B2", "D55E00", "009E73", "CC79A7",
                               "E69F00", "56B4E9", "808080"};
  const std::array<std::vector<int>, 8> dashes{
      {{}, {7, 3}, {2, 2}, {8, 2, 2, 2}, {13, 3}, {4, 3}, {8, 2, 2, 2, 2, 2}, {2, 5}}};
  return {colours.at(series % colours.size()), dashes.at(series % dashes.size()), series % 5};
}

}  // namespace kafbench::reports
