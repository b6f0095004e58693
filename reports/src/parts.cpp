// The cells, tables and blocks of a document.
#include <reports/notation.hpp>

#include "document.hpp"

namespace kafbench::reports {

std::string Cell::text() const {
  std::string joined;
  for (const Span& span : spans) joined += (joined.empty() ? "" : " ") + span.text;
  return joined;
}

Cell cell(std::string text, Span::Kind kind) { return {.spans = {{std::move(text), kind}}}; }

Cell number_cell(std::string text, std::optional<double> order) {
  return {.spans = {{std::move(text)}}, .order = order};
}

void Table::align_notation() {
  std::vector<std::vector<std::string*>> texts(columns.size());
  for (Row& row : rows) {
    std::size_t column = 0;
    for (Cell& one : row.cells) {
      if (one.order && !one.spans.empty()) texts[column].push_back(&one.spans[0].text);
      column += one.columns;
    }
  }
  for (const std::vector<std::string*>& column : texts) use_one_notation(column);
  for (Table& shorter : abridged) shorter.align_notation();
}

Plot heat_plot(const Table& table) {
  const auto name =
      std::ranges::find(table.columns, Table::Column::Kind::name, &Table::Column::kind);
  const auto first = static_cast<std::size_t>(name - table.columns.begin()) + 1;
  Plot plot{
      .id = table.id, .caption = table.caption, .height = 18 * static_cast<int>(table.rows.size())};
  Grid grid{.columns = table.columns.size() - first, .key = table.key.value_or(ShadeKey())};
  for (const Table::Column& column : std::span(table.columns).subspan(first))
    plot.x.names.push_back(column.heading);
  for (const Table::Row& row : table.rows) {
    plot.y.names.push_back(row.cells[first - 1].text());
    for (const Cell& one : std::span(row.cells).subspan(first))
      grid.tiles.push_back({one.shade, one.text(), "", one.spans[0].kind == Span::Kind::strong});
  }
  plot.set_grid(std::move(grid));
  return plot;
}

bool Block::features(Series series) const {
  return featured.empty() || std::ranges::count(featured, series) > 0;
}

std::vector<Plot> Block::figures() const {
  std::vector<Plot> all;
  for (const Table& table : tables) {
    if (table.key) all.push_back(heat_plot(table));
  }
  for (Plot plot : plots) {
    std::erase_if(plot.traces,
                  [&](const Trace& trace) { return trace.series && !features(*trace.series); });
    for (Trace& trace : plot.traces) {
      std::erase_if(trace.points,
                    [&](const Point& point) { return plot.is_browsable && point.x < plot.x.low; });
    }
    plot.is_browsable = false;
    all.push_back(std::move(plot));
  }
  for (const Panel& panel : panels) {
    if (panel.plot) all.push_back(*panel.plot);
  }
  return all;
}

}  // namespace kafbench::reports
