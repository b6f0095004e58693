#include "page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "mustache.hpp"
#include "reports_embedded.hpp"

namespace kafbench::reports {
namespace {

const char* class_of(Table::Column::Kind kind) {
  return std::array{"number", "name", "text", "prose"}.at(static_cast<std::size_t>(kind));
}

// As JavaScript's Number() reads it.
std::string order_text(std::optional<double> order) {
  if (!order || std::isnan(*order)) return "";
  if (std::isinf(*order)) return *order > 0 ? "Infinity" : "-Infinity";
  return fmt::to_string(*order);
}

std::string percent_text(double share) { return fmt::format("{:.0f}%", 100 * share); }

Json row_fields(const Table& table, const Table::Row& row, const Legend* legend) {
  Json cells = Json::array();
  std::size_t column = 0;
  for (const Cell& one : row.cells) {
    const Table::Column::Kind kind = table.columns[column].kind;
    const bool is_name = kind == Table::Column::Kind::name;
    cells.push_back({{"is_name", is_name},
                     {"align", one.columns > 1 ? "prose" : class_of(kind)},
                     {"span", one.columns > 1 ? std::to_string(one.columns) : ""},
                     {"order", order_text(one.order)},
                     {"link", one.link},
                     {"shade", one.shade ? percent_text(*one.shade) : ""},
                     {"swatch", is_name && row.series && legend != nullptr
                                    ? swatch_fields((*legend)[*row.series])
                                    : Json()},
                     {"spans", span_fields(one.spans)}});
    column += one.columns;
  }
  return {{"cells", cells}, {"is_quoted", row.is_quoted}, {"is_marked", row.is_marked}};
}

}  // namespace

std::string fill_template(std::string_view page, Json fields) {
  fields["style"] = std::string(embedded::style()) + std::string(embedded::chart_style()) +
                    std::string(embedded::league_style());
  return render_mustache(page, fields,
                         {{"table", embedded::table()},
                          {"swatch_line", embedded::swatch()},
                          {"plot_block", embedded::plot_block()}});
}

Json span_fields(const std::vector<Span>& spans) {
  constexpr std::array kinds{"plain", "strong", "muted", "problem",  "good",   "given",
                             "tuned", "preset", "aside", "equation", "formula"};
  Json fields = Json::array();
  for (const auto& [text, kind] : spans) {
    fields.push_back({{"text", text},
                      {"kind", kinds.at(static_cast<std::size_t>(kind))},
                      {"follows", !fields.empty()}});
  }
  return fields;
}

std::string css_colour(const Look& look) {
  return look.colour.empty() ? "currentColor" : "#" + look.colour;
}

Json swatch_fields(const Legend::Key& key) {
  // In a box of 30 by 10, about its middle.
  constexpr std::array shapes{"M11.5 5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
                              "M11.7 1.7h6.6v6.6h-6.6z", "M15 1l4.3 7.5h-8.6z",
                              "M15 .5l4.5 4.5l-4.5 4.5l-4.5-4.5z", "M15 9l4.3-7.5h-8.6z"};
  const std::vector<int>& dash = dash_lengths(key.look.dash);
  return {{"colour", css_colour(key.look)},
          {"dash", dash.empty() ? "none" : fmt::to_string(fmt::join(dash, " "))},
          {"shape", key.is_run() ? shapes.at(key.look.shape()) : ""}};
}

Json table_fields(const Table& table, const Legend* legend) {
  Json fields{
      {"table_id", table.id}, {"caption", table.caption + table.sources}, {"rows", Json::array()}};
  for (const Table::Column& column : table.columns)
    fields["columns"].push_back({{"heading", column.heading}, {"align", class_of(column.kind)}});
  if (!table.bands.empty()) fields["banding"] = {{"before", table.bands[0].first}};
  for (const Table::Band& band : table.bands)
    fields["banding"]["bands"].push_back(
        {{"heading", band.heading},
         {"width", band.columns},
         {"rest", band.columns > 1 ? std::to_string(band.columns - 1) : ""}});
  fields["is_heat_map"] = table.key.has_value();
  if (const auto& key = table.key) {
    fields["key_title"] = key->title;
    for (const auto& [shade, text] : std::vector(key->ticks.rbegin(), key->ticks.rend()))
      fields["key"].push_back({{"shade", percent_text(shade)}, {"text", text}});
  }
  for (const Table::Row& row : table.rows) fields["rows"].push_back(row_fields(table, row, legend));
  return fields;
}

}  // namespace kafbench::reports
