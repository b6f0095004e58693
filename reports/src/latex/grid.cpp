// A heat map is plain TikZ, in units of one tile. pgfplots would take many times as long over it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

std::string colour_at(const ShadeKey& key, double shade) {
  const double position = std::clamp(shade, 0.0, 1.0) * static_cast<double>(key.colours.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(position), key.colours.size() - 2);
  return mixed_colour(key.colours[below], key.colours[below + 1],
                      position - static_cast<double>(below));
}

std::string tile_commands(const Grid& grid) {
  std::string text;
  for (std::size_t i = 0; i < grid.tiles.size(); ++i) {
    const Grid::Tile& tile = grid.tiles[i];
    const std::string colour = tile.shade ? colour_at(grid.key, *tile.shade) : "FFFFFF";
    const std::string place = fmt::format("{{{}}}{{{}}}", i % grid.columns, i / grid.columns);
    text += fmt::format("    \\kafbenchtile{}{{{}}}", place, colour);
    if (!tile.text.empty())
      text +=
          fmt::format("\\kafbenchonto{}{{{}}}{{{}{}}}", place, is_dark(colour) ? "white" : "black",
                      tile.is_marked ? "\\bfseries\\boldmath " : "", latex_number(tile.text));
    text += "%\n";
  }
  return text;
}

std::string key_commands(const ShadeKey& key) {
  constexpr int steps = 40;
  std::vector<std::string> colours;
  for (int step = 0; step < steps; ++step) colours.push_back(colour_at(key, (step + 0.5) / steps));
  std::string text = fmt::format("    \\kafbenchkey{{{}}}{{{}}}{{{}}}\n", latex_text(key.title),
                                 steps, fmt::join(colours, ","));
  for (const auto& [shade, words] : key.ticks)
    text += fmt::format("    \\kafbenchtick{{{:.4f}}}{{{}}}\n", shade, latex_number(words));
  return text;
}

std::string name_commands(const Legend& legend, const Plot& plot) {
  const bool is_upright = plot.x.title.empty() || plot.x.names.size() > 9 ||
                          std::ranges::any_of(plot.x.names, [&](const std::string& name) {
                            return name.size() * plot.x.names.size() > 48;
                          });
  std::string text;
  for (std::size_t i = 0; i < plot.x.names.size(); ++i)
    text += fmt::format("    \\kafbenchbelow[{}]{{{}}}{{{}}}\n",
                        is_upright ? "anchor=east, rotate=90" : "anchor=north", i,
                        latex_text(plot.x.names[i]));
  for (std::size_t i = 0; i < plot.y.names.size(); ++i)
    text +=
        fmt::format("    \\kafbenchbeside{{{}}}{{{}}}\n", i, latex_name(legend, plot.y.names[i]));
  return text + fmt::format("    \\kafbenchtitles{{{}}}{{{}}}\n", latex_text(plot.x.title),
                            latex_text(plot.y.title));
}

std::string data_of(const Grid& grid) {
  std::string text = "column row shade\n";
  for (std::size_t i = 0; i < grid.tiles.size(); ++i)
    text += fmt::format("{} {} {:.4f}\n", i % grid.columns, i / grid.columns,
                        grid.tiles[i].shade.value_or(std::nan("")));
  return text;
}

}  // namespace

LatexFigure latex_grid(const Legend& legend, const Plot& plot, const Grid& grid) {
  std::string measured;
  for (const std::string& name : plot.y.names)
    measured += "\\kafbenchname{" + latex_name(legend, name) + "}";
  const Grid::Tile& widest = *std::ranges::max_element(
      grid.tiles, {}, [](const Grid::Tile& tile) { return tile.text.size(); });
  // A map without names is of a matrix, and so is square.
  const double tile_height =
      plot.y.names.empty() ? 0 : 0.55 * plot.height / static_cast<double>(grid.rows());
  return {fmt::format(R"(  {}%
  \kafbenchgrid{{{}}}{{{}}}{{{:.1f}pt}}{{{}}}{{%
{}{}{}  }}
)",
                      measured, grid.columns, grid.rows(), tile_height, latex_number(widest.text),
                      tile_commands(grid), name_commands(legend, plot), key_commands(grid.key)),
          data_of(grid)};
}

}  // namespace kafbench::reports
