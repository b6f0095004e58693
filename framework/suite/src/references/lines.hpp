// The lines that a [[reference]] draws: from a formula, or from the points of a file.
#pragma once

#include "sections.hpp"

namespace kafbench::suite {

/// What is swept on a dataset, by itself or by its algorithms.
struct SweptSetting {
  std::set<double> values;
  bool is_the_datasets = false;
  bool is_whole = false;   ///< it can have no value between two whole numbers
  bool has_chart = false;  ///< on which a line can be drawn; a heat map is none

  [[nodiscard]] bool is_axis() const { return has_chart && values.size() > 1; }
};
using SweptSettings = std::map<std::string, SweptSetting>;

/// The most points that a line keeps.
inline constexpr std::size_t most_line_points = 1000;

/// The lines for one dataset, whose learning curves are averaged over `smoothing` samples. Each
/// starts as `blank`. Throws datasets::DataError.
std::vector<results::ReferenceLine> formula_lines(const Node& reference,
                                                  const results::ReferenceLine& blank,
                                                  const SweptSettings& settings,
                                                  std::size_t smoothing, Dataset& dataset);

/// The same for a file, which is found from `folder`.
results::ReferenceLine file_line(const Node& reference, const std::filesystem::path& folder,
                                 results::ReferenceLine line, const SweptSettings& settings,
                                 Dataset& dataset);

}  // namespace kafbench::suite
