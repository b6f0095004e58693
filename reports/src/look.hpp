// How a series looks, in every chart and format.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace kafbench::reports {

/// Okabe and Ito's palette for colour-blind readers. Its yellow is faint on white and its black on
/// a dark page, so a grey stands for both.
inline constexpr std::array palette{"0072B2", "D55E00", "009E73", "CC79A7",
                                    "E69F00", "56B4E9", "808080"};
inline constexpr std::size_t dash_count = 8;
inline constexpr std::size_t shape_count = 5;
/// Slot i has colour i, dash i and shape i, each counted round and round. So neighbours differ in
/// all three, and no reader needs colour. The cycles have no common factor, so all these differ.
inline constexpr std::size_t slot_count = palette.size() * dash_count;

/// Lengths on and off, in pixels; none for a solid line. The first are those of results::Dash.
const std::vector<int>& dash_lengths(std::size_t dash);

struct Look {
  std::size_t slot = 0;
  std::string colour;    ///< RRGGBB; empty for that of the text around it
  std::size_t dash = 0;  ///< these two are the slot's, unless the suite has chosen them

  /// Circle, square, triangle, diamond or triangle pointing down.
  [[nodiscard]] std::size_t shape() const { return slot % shape_count; }
};

Look look_in(std::size_t slot);

/// The colour that lies this share of the way from one to another. All are RRGGBB.
std::string mixed_colour(const std::string& from, const std::string& to, double share);
/// Whether white text is the clearer on it.
bool is_dark(const std::string& colour);
/// Whether a reader would take two for the same.
bool look_alike(const std::string& colour, const std::string& other);

}  // namespace kafbench::reports
