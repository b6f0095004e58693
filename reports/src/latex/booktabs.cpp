#include <fmt/format.h>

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

}  // namespace

std::string latex_table(const Table& table, const std::string& name, const std::string& title) {
  using Kind = Table::Column::Kind;
  const double prose_width =
      table.columns.size() == 2 ? 0.8 : (table.columns.size() == 3 ? 0.55 : 0.3);
  std::string layout;
  std::vector<std::string> headings;
  for (const Table::Column& column : table.columns) {
    layout += column.kind == Kind::prose
                  ? fmt::format(R"(>{{\raggedright\arraybackslash}}p{{{}\linewidth}})", prose_width)
                  : (column.kind == Kind::number ? "r" : "l");
    headings.push_back(latex_heading(column));
  }
  std::string body;
  for (const Table::Row& row : table.rows) {
    std::vector<std::string> cells;
    for (const Cell& one : row.cells) cells.push_back(latex_cell(one));
    body += fmt::format("    {} \\\\\n", fmt::join(cells, " & "));
  }
  return fmt::format(R"(\begin{{table}}[htbp]
  \centering\small
  \caption{{{}}}
  \label{{tab:{}}}
  \smallskip
  \kafbenchfit{{\begin{{tabular}}{{{}}}
    \toprule
    {} \\
    \midrule
{}    \bottomrule
  \end{{tabular}}}}
\end{{table}}
)",
                     latex_text(title + ". " + table.caption), name, layout,
                     fmt::join(headings, " & "), body);
}

}  // namespace kafbench::reports
