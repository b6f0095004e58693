#include <fmt/format.h>

#include <array>
#include <cmath>
#include <reports/wording.hpp>

#include "look.hpp"
#include "page.hpp"

namespace kafbench::reports {
namespace {

// To so many digits of the axis's span, which keeps the page small.
Json coordinate(double value, const Plot::Axis& axis, int digits) {
  if (std::isnan(value) || value == HUGE_VAL) return nullptr;
  if (std::isinf(value)) return axis.low;  // the level of an exact prediction
  const double span = axis.is_logarithmic ? value : axis.high - axis.low;
  const double unit = std::pow(10, digits - std::floor(std::log10(span)));
  const double rounded = std::round(value * unit) / unit;
  return std::isfinite(rounded) ? rounded : value;
}

Json axis_data(const Plot::Axis& axis) {
  return {{"title", axis.title},
          {"domain", {axis.low, axis.high}},
          {"logarithmic", axis.is_logarithmic},
          {"names", axis.names},
          {"time", axis.is_time}};
}

Json trace_data(const Plot& plot, const Trace& trace, int digits) {
  constexpr std::array styles{"line",    "faint-line", "dots",   "joined-dots", "bar",
                              "stopped", "off-scale",  "cloud",  "quoted-dots", "quoted-bar",
                              "front",   "rings",      "clique", "field"};
  Json points = Json::array();
  for (const auto& [x, y, note] : trace.points) {
    points.push_back({coordinate(x, plot.x, 7), coordinate(y, plot.y, digits)});
    if (!note.empty()) points.back().push_back(note);
  }
  return {{"style", styles.at(static_cast<std::size_t>(trace.style))},
          {"label", trace.label},
          {"series", trace.series ? Json(*trace.series) : Json(-1)},
          {"points", points}};
}

// A list is drawn at its first number, and a choice under its name.
Json position(const results::Value& value, const results::SearchedParameter& axis) {
  if (axis.spacing == "list") return value_text(value);
  if (const auto* list = std::get_if<std::vector<double>>(&value))
    return list->empty() ? Json() : Json(list->front());
  const auto* number = std::get_if<double>(&value);
  return number != nullptr ? Json(*number) : Json();
}

}  // namespace

Json plot_data(const Plot& plot, const Block& block) {
  Json data{{"kind", "plot"},
            {"x", axis_data(plot.x)},
            {"y", axis_data(plot.y)},
            {"overSamples", plot.is_over_samples},
            {"unscored", plot.unscored},
            {"height", plot.height},
            {"traces", Json::array()},
            {"rules", Json::array()},
            {"labels", Json::array()},
            {"tags", Json::array()},
            {"hidden", Json::array()}};
  for (const auto& [x, y, text] : plot.tags)
    data["tags"].push_back({{"x", x}, {"y", y}, {"text", text}});
  for (const Trace& trace : plot.traces) {
    // Seven digits allow any useful zoom. The many curves of a large field must do with three.
    data["traces"].push_back(trace_data(plot, trace, block.featured.empty() ? 7 : 3));
    if (trace.series && !block.features(*trace.series)) data["hidden"].push_back(*trace.series);
  }
  for (const Point& rule : plot.rules)
    data["rules"].push_back({{"x", rule.x}, {"text", rule.note}});
  for (const auto& [point, ends_there] : plot.labels)
    data["labels"].push_back(
        {{"x", point.x}, {"y", point.y}, {"text", point.note}, {"endsThere", ends_there}});
  return data;
}

Json panel_data(const Panel& panel) {
  if (panel.heat_map != nullptr)
    return {{"kind", "heat"}, {"side", panel.heat_map->side}, {"cells", panel.heat_map->cells}};
  const results::SearchedParameter& axis = panel.search->axes[panel.axis];
  Json draws = Json::array();
  for (const results::Draw& draw : panel.search->draws) {
    draws.push_back(
        {{"x", position(draw.values[panel.axis], axis)},
         {"score", panel.measure != nullptr ? draw.score.value_or(std::nan("")) : draw.rmse},
         {"fine", draw.fine},
         {"chosen", draw.chosen}});
  }
  return {{"kind", "search"},
          {"name", axis.name},
          {"measure", panel.measure != nullptr ? panel.measure->traits.label : "RMSE"},
          {"spacing", axis.spacing},
          {"series", panel.series.value_or(0)},
          {"draws", draws}};
}

Json series_data(const std::vector<std::string>& labels) {
  constexpr std::array shapes{"circle", "square", "triangle-up", "diamond", "triangle-down"};
  Json all = Json::array();
  for (const std::string& label : labels) {
    const Look look = look_of(all.size());
    all.push_back({{"label", label},
                   {"colour", fmt::format("#{}", look.colour)},
                   {"dash", look.dash.empty() ? std::vector{1, 0} : look.dash},
                   {"shape", shapes.at(look.shape)}});
  }
  return all;
}

}  // namespace kafbench::reports
