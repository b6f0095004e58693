#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

// A long heading over numbers takes two lines.
std::string latex_heading(const Table::Column& column) {
  const std::string& text = column.heading;
  const std::size_t space = text.find(' ', text.size() / 2 - 2);
  if (column.kind != Table::Column::Kind::number || text.size() < 16 || space == std::string::npos)
    return latex_text(text);
  return fmt::format(R"(\kafbenchstack{{{}}}{{{}}})", latex_text(text.substr(0, space)),
                     latex_text(text.substr(space + 1)));
}

std::string latex_cell(const Cell& one) {
  std::string text = latex_spans(one.spans);
  if (one.columns == 1) return text;
  return fmt::format(R"(\multicolumn{{{}}}{{{}}}{{{}}})", one.columns,
                     one.text().size() > 60 ? R"(p{0.6\linewidth})" : "l", text);
}

// The share of the line that a column is wrapped to, or 0 if it keeps to one line.
double wrapped_width(const Table& table, std::size_t column) {
  using Kind = Table::Column::Kind;
  const std::size_t count = table.columns.size();
  if (table.columns[column].kind == Kind::prose)
    return count == 2 ? 0.8 : (count == 3 ? 0.55 : 0.3);
  const bool has_long_name = table.columns[column].kind == Kind::name &&
                             std::ranges::any_of(table.rows, [&](const Table::Row& row) {
                               return row.cells[column].text().size() > 40;
                             });
  return has_long_name ? 0.3 : 0;
}

// The rows, in pieces of about a page.
std::vector<std::string> latex_pages(const Table& table) {
  constexpr double page_lines = 45;
  constexpr double line_characters = 95;
  std::vector<std::string> pages(1);
  double filled = 0;
  for (const Table::Row& row : table.rows) {
    std::vector<std::string> cells;
    double lines = 1;
    for (const Cell& one : row.cells) {
      if (const double width = wrapped_width(table, cells.size()); width > 0)
        lines = std::max(
            lines, std::ceil(static_cast<double>(one.text().size()) / (width * line_characters)));
      cells.push_back(latex_cell(one));
    }
    if (filled > 0 && filled + lines > page_lines) {
      pages.emplace_back();
      filled = 0;
    }
    filled += lines;
    pages.back() += fmt::format("    {} \\\\\n", fmt::join(cells, " & "));
  }
  return pages;
}

}  // namespace

std::string latex_table(const Table& table, const std::string& name, const std::string& title) {
  std::string layout;
  std::vector<std::string> headings;
  for (const Table::Column& column : table.columns) {
    const double width = wrapped_width(table, headings.size());
    layout += width > 0 ? fmt::format(R"(>{{\raggedright\arraybackslash}}p{{{}\linewidth}})", width)
                        : (column.kind == Table::Column::Kind::number ? "r" : "l");
    headings.push_back(latex_heading(column));
  }
  const LatexCaption words = latex_caption(title, table.caption);
  std::string caption = fmt::format(R"(\caption{{{}}}\label{{tab:{}}})", words.lead, name);
  std::string text;
  const std::vector<std::string> pages = latex_pages(table);
  for (const std::string& rows : pages) {
    std::string notes = latex_text(table.sources);
    if (&rows == &pages.back()) notes = fmt::format(R"(\kafbenchnote{{{}}}{})", words.notes, notes);
    text += fmt::format(R"(\kafbenchtable
  {{{}}}
  {{\begin{{tabular}}{{{}}}
    \toprule
    {} \\
    \midrule
{}    \bottomrule
  \end{{tabular}}}}
  {{{}}}
)",
                        caption, layout, fmt::join(headings, " & "), rows, notes);
    caption = fmt::format(R"(\caption{{Table~\ref{{tab:{}}}, continued.}})", name);
  }
  return text;
}

}  // namespace kafbench::reports
