#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <reports/wording.hpp>

#include "page_data.hpp"

namespace kafbench::reports {
namespace {

using Json = nlohmann::json;

// What was chosen in the runs, from the least to the greatest.
std::string chosen_range(const results::Entry& entry, const std::string& name) {
  std::vector<results::Value> values;
  for (const results::Run& run : entry.runs) {
    if (const auto found = run.parameters.find(name); found != run.parameters.end())
      values.push_back(found->second);
  }
  if (values.empty()) return "no effect";
  const auto [least, greatest] = std::ranges::minmax(values);
  return least == greatest ? value_text(least) : value_text(least) + " to " + value_text(greatest);
}

// A list is drawn at its first number, and a choice under its name.
Json position(const results::Value& value, const results::Axis& axis) {
  if (axis.spacing == "list") return value_text(value);
  if (const auto* list = std::get_if<std::vector<double>>(&value))
    return list->empty() ? Json() : Json(list->front());
  const auto* number = std::get_if<double>(&value);
  return number != nullptr ? Json(*number) : Json();
}

}  // namespace

Json search_fields(const results::Dataset& dataset) {
  Json searches = Json::array();
  for (const results::Entry& entry : dataset.entries) {
    if (!entry.search) continue;
    const auto& [axes, draws] = *entry.search;
    const auto chosen = std::ranges::find(draws, true, &results::Draw::chosen);
    Json rows = Json::array();
    for (std::size_t i = 0; i < axes.size(); ++i) {
      rows.push_back({{"axis", i},
                      {"parameter", axes[i].name},
                      {"range", axes[i].range},
                      {"first", chosen != draws.end() ? value_text(chosen->values[i]) : ""},
                      {"all", chosen_range(entry, axes[i].name)}});
    }
    searches.push_back(
        {{"series", &entry - dataset.entries.data()},
         {"label", entry.label},
         {"draws", draws.size()},
         {"lost",
          std::ranges::count_if(draws, [](const auto& draw) { return std::isnan(draw.rmse); })},
         {"best", significant(entry.runs.front().search_rmse, 5)},
         {"axes", rows}});
  }
  return searches;
}

Json search_data(const results::Entry& entry) {
  Json axes = Json::array();
  if (!entry.search) return axes;
  for (const results::Axis& axis : entry.search->axes) {
    Json draws = Json::array();
    for (const results::Draw& draw : entry.search->draws) {
      draws.push_back({{"x", position(draw.values[axes.size()], axis)},
                       {"rmse", draw.rmse},
                       {"fine", draw.fine},
                       {"chosen", draw.chosen}});
    }
    axes.push_back({{"name", axis.name}, {"spacing", axis.spacing}, {"draws", draws}});
  }
  return axes;
}

}  // namespace kafbench::reports
