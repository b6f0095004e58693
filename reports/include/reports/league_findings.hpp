// What is said of a large field, on the page and in the terminal.
#pragma once

#include <results/league.hpp>

namespace kafbench::reports {

/// Who leads each group of problems. Empty if there are no groups.
std::string describe_groups(const results::League& league);

/// What must be known before the standings are believed.
std::vector<std::string> league_cautions(const results::Results& results,
                                         const results::League& league);

/// Where one algorithm ranks, in which groups it gains or loses, and at what cost.
std::string describe_standing(const results::League& league, const results::League::Member& member);

/// The headings of a table of the standings, and a member's row under them.
std::vector<std::string> standing_headings(const results::League& league);
struct Figure {
  std::string text;
  std::optional<double> value;
};
std::vector<Figure> standing_figures(const results::League& league,
                                     const results::League::Member& member);
std::string standing_caption(const results::League& league);

/// "1st", "2nd" and so on.
std::string ordinal(std::size_t place);

}  // namespace kafbench::reports
