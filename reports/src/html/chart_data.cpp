#include <fmt/format.h>

#include <array>
#include <cmath>
#include <reports/wording.hpp>

#include "page.hpp"
#include "reports_embedded.hpp"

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
  Json points = Json::array();
  for (const auto& [x, y, note] : trace.points) {
    points.push_back(
        {coordinate(x, plot.x, plot.is_square ? digits : 7), coordinate(y, plot.y, digits)});
    if (!note.empty()) points.back().push_back(note);
  }
  return {{"style", trace.style_name()},
          {"label", trace.label},
          {"series", trace.series ? Json(*trace.series) : Json(-1)},
          {"points", points}};
}

Json grid_data(const Grid& grid) {
  Json tiles = Json::array();
  for (const auto& [shade, text, note, is_marked] : grid.tiles) {
    tiles.push_back({shade ? Json(std::round(1000 * *shade) / 1000) : Json(), text, note});
    if (is_marked) tiles.back().push_back(true);
  }
  Json ticks = Json::array();
  for (const auto& [shade, text] : grid.key.ticks)
    ticks.push_back({{"shade", shade}, {"text", text}});
  return {{"columns", grid.columns},
          {"tiles", tiles},
          {"title", grid.key.title},
          {"ticks", ticks},
          {"colours", grid.key.colours}};
}

// The maps are not shipped, so a browser should not look for them.
std::string without_source_map(std::string_view script) {
  return std::string(script.substr(0, script.rfind("//# sourceMappingURL=")));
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
            {"sampleLength", plot.sample_length},
            {"unscored", plot.unscored},
            {"height", plot.height},
            {"traces", Json::array()},
            {"rules", Json::array()},
            {"labels", Json::array()},
            {"tags", Json::array()},
            {"hidden", Json::array()},
            {"browsable", plot.is_browsable},
            {"subject", plot.subject},
            {"grid", plot.grid ? grid_data(*plot.grid) : Json()}};
  if (plot.is_square) data["square"] = true;
  for (const auto& [point, series] : plot.tags)
    data["tags"].push_back(
        {{"x", point.x}, {"y", point.y}, {"text", point.note}, {"series", series}});
  for (const Trace& trace : plot.traces) {
    // Seven digits allow any useful zoom. The many curves of a large field must do with three, and
    // a constellation's many points with four.
    const int digits = plot.is_square ? 4 : 7;
    data["traces"].push_back(trace_data(plot, trace, block.featured.empty() ? digits : 3));
    if (trace.series && !block.features(*trace.series)) data["hidden"].push_back(*trace.series);
  }
  for (const Point& rule : plot.rules)
    data["rules"].push_back({{"x", rule.x}, {"text", rule.note}});
  for (const auto& [point, ends_there, series] : plot.labels)
    data["labels"].push_back({{"x", point.x},
                              {"y", point.y},
                              {"text", point.note},
                              {"endsThere", ends_there},
                              {"series", series}});
  return data;
}

Json panel_data(const Panel& panel) {
  if (panel.plot) return plot_data(*panel.plot, {});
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

Json series_data(const Legend& legend) {
  constexpr std::array shapes{"circle", "square", "triangle-up", "diamond", "triangle-down"};
  Json all = Json::array();
  for (const Legend::Key& key : legend.keys()) {
    const std::vector<int>& dash = dash_lengths(key.look.dash);
    all.push_back({{"label", key.label},
                   {"colour", css_colour(key.look)},
                   {"dash", dash.empty() ? std::vector{1, 0} : dash},
                   {"shape", key.is_run() ? shapes.at(key.look.shape()) : "stroke"},
                   {"parent", key.parent ? Json(*key.parent) : Json(-1)}});
  }
  return all;
}

std::string script_safe(const Json& json) {
  std::string safe;
  for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    safe += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return safe;
}

std::vector<std::string> chart_scripts() {
  std::vector<std::string> scripts;
  for (const auto script : {embedded::vega, embedded::vega_lite, embedded::vega_embed,
                            embedded::theme, embedded::shown, embedded::axes, embedded::plots,
                            embedded::tags, embedded::grids, embedded::searches, embedded::render})
    scripts.push_back(without_source_map(script()));
  return scripts;
}

}  // namespace kafbench::reports
