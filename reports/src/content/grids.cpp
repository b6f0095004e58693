// Heat maps of a score over two settings, which are a dataset's or an algorithm's own.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "quantity.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;

// One algorithm at each pair of values.
struct Sheet {
  struct Spot {
    std::array<std::string, 2> values;
    const Subject* subject;
    const results::Placing* row;
  };

  std::string label;
  std::array<std::string, 2> settings;
  std::vector<Spot> spots;
};

void add_spot(std::vector<Sheet>& sheets, const Sheet& blank, Sheet::Spot spot) {
  auto sheet = std::ranges::find(sheets, blank.label, &Sheet::label);
  if (sheet == sheets.end()) sheet = sheets.insert(sheet, blank);
  sheet->spots.push_back(std::move(spot));
}

// All the maps of a block share it, so that they can be compared. The best is the darkest.
class Shading {
 public:
  Shading(const std::vector<Sheet>& sheets, Quantity quantity) : quantity_(quantity) {
    for (const Sheet& sheet : sheets) {
      for (const auto& [values, subject, row] : sheet.spots) {
        const double position = position_of(quantity.figure(*subject, *row).value_or(std::nan("")));
        if (!std::isfinite(position) || !subject->has_accuracy(*row)) continue;
        best_ = std::min(best_, position);
        worst_ = std::max(worst_, position);
      }
    }
    if (best_ > worst_) best_ = worst_ = 0;
  }

  [[nodiscard]] double shade(double figure) const {
    const double position = position_of(figure);
    if (position <= best_) return 0;
    return position < worst_ ? (position - best_) / (worst_ - best_) : 1;
  }

  [[nodiscard]] ShadeKey key(const Subject& subject) const {
    ShadeKey key{quantity_.name(subject) + (quantity_.is_in_decibels(subject) ? " (dB)" : "")};
    std::ranges::reverse(key.colours);
    for (const double shade : {0.0, 0.5, 1.0}) {
      const double position = std::lerp(best_, worst_, shade);
      key.ticks.push_back(
          {shade, quantity_.words(subject, quantity_.is_rate() ? std::exp(position) : position)});
    }
    return key;
  }

 private:
  [[nodiscard]] double position_of(double figure) const {
    return quantity_.is_rate() ? std::log(figure) : figure;
  }

  Quantity quantity_;
  double best_ = HUGE_VAL;
  double worst_ = -HUGE_VAL;
};

// Numbers are put in order. Choices stay as the suite has them.
std::vector<std::string> values_along(const Sheet& sheet, std::size_t axis) {
  std::vector<std::string> names;
  for (const Sheet::Spot& spot : sheet.spots) {
    if (std::ranges::count(names, spot.values.at(axis)) == 0) names.push_back(spot.values.at(axis));
  }
  const auto number = [](const std::string& name) {
    char* end = nullptr;
    const double value = std::strtod(name.c_str(), &end);
    return *end == 0 && !std::isnan(value) ? value : HUGE_VAL;
  };
  std::ranges::stable_sort(names, {}, number);
  return names;
}

Plot sheet_plot(const Sheet& sheet, Quantity quantity, const Shading& shading) {
  const Subject& first = *sheet.spots[0].subject;
  Plot plot{.caption = fmt::format(
                "{} at each value of {} and {}. Darker is better, and the best is in bold.",
                quantity.name(first), sheet.settings[0], sheet.settings[1]),
            .x = {.title = sheet.settings[0], .names = values_along(sheet, 0)},
            .y = {.title = sheet.settings[1], .names = values_along(sheet, 1)},
            .shows_measure = !first.is_by_rmse(),
            .subject = sheet.label};
  std::ranges::reverse(plot.y.names);
  plot.height = std::clamp(36 * static_cast<int>(plot.y.names.size()), 60, 480);
  Grid grid{plot.x.names.size(), {}, shading.key(first)};
  grid.tiles.resize(grid.columns * plot.y.names.size());
  std::pair<double, Grid::Tile*> best{HUGE_VAL, nullptr};
  for (const auto& [values, subject, row] : sheet.spots) {
    Grid::Tile& tile =
        grid.tiles[(std::ranges::find(plot.y.names, values[1]) - plot.y.names.begin()) *
                       grid.columns +
                   (std::ranges::find(plot.x.names, values[0]) - plot.x.names.begin())];
    tile = {.text = row->summary.is_ok() ? "–" : "×", .note = row->summary.problem};
    const std::optional<double> figure = quantity.figure(*subject, *row);
    if (!figure) continue;
    tile = {shading.shade(*figure), quantity.words(*subject, *figure)};
    if (*figure < best.first) best = {*figure, &tile};
  }
  if (best.second != nullptr) best.second->is_marked = true;
  if (std::ranges::count(grid.tiles, "×", &Grid::Tile::text) > 0)
    plot.caption += " × diverged or failed.";
  plot.set_grid(std::move(grid));
  return plot;
}

Block sheets_block(const std::vector<Sheet>& sheets) {
  if (sheets.empty()) return {};
  const Quantity quantity{&sheets[0].spots[0].subject->measure()};
  const Shading shading(sheets, quantity);
  Block block{.heading = "Heat maps"};
  for (const Sheet& sheet : sheets) {
    Plot& plot = block.plots.emplace_back(sheet_plot(sheet, quantity, shading));
    plot.id = block.plots.size() == 1 ? "heat-map" : fmt::format("heat-map-{}", block.plots.size());
  }
  return block;
}

}  // namespace

Block parameter_grid_block(const Subject& subject) {
  std::vector<Sheet> sheets;
  for (const Entry& entry : subject.dataset.entries) {
    if (const auto& sweep = entry.sweep; sweep && !sweep->second.empty())
      add_spot(sheets, {sweep->algorithm, {sweep->parameter, sweep->second}},
               {{sweep->values[0], sweep->values[1]}, &subject, &subject.placing_of(entry)});
  }
  return sheets_block(sheets);
}

std::vector<Block> dataset_grid_blocks(const std::vector<Subject>& subjects) {
  std::vector<Sheet> sheets;
  for (const Subject& subject : subjects) {
    const results::DatasetSweep sweep = subject.dataset.sweep.value_or(results::DatasetSweep());
    for (const Entry& entry : subject.dataset.entries)
      add_spot(sheets, {entry.label, {sweep.parameter, sweep.second}},
               {{fmt::to_string(sweep.value), fmt::to_string(sweep.second_value)},
                &subject,
                &subject.placing_of(entry)});
  }
  return {sheets_block(sheets)};
}

}  // namespace kafbench::reports
