#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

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

std::string latex_cell(const Legend& legend, const Table::Column& column, const Cell& one) {
  std::string text = latex_spans(one.spans);
  if (one.columns > 1)
    return fmt::format(R"(\multicolumn{{{}}}{{{}}}{{{}}})", one.columns,
                       one.text().size() > 60 ? R"(p{0.6\linewidth})" : "l", text);
  if (one.spans.empty()) return text;
  // Its first span may have a better form than its plain text.
  const std::string& first = one.spans[0].text;
  if (column.kind == Table::Column::Kind::name && one.spans[0].kind == Span::Kind::plain)
    return text.replace(0, latex_text(first).size(), latex_name(legend, first));
  if (const std::size_t at = text.find(latex_text(first)); one.order && at != std::string::npos)
    text.replace(at, latex_text(first).size(), latex_number(first));
  return text;
}

// The names may be wrapped, but no narrower than the widest of these.
std::string longest_words(const Legend& legend, const Table& table) {
  constexpr std::size_t measured = 5;
  std::set<std::string> words;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (table.columns[i].kind != Table::Column::Kind::name) continue;
    std::string all = table.columns[i].heading;
    for (const Table::Row& row : table.rows) all += " " + row.cells[i].text();
    std::istringstream text(all);
    std::vector<std::string> parts{std::istream_iterator<std::string>(text), {}};
    words.insert(parts.begin(), parts.end());
    for (std::size_t at = 1; at + 1 < parts.size(); ++at) {
      if (parts[at] == "=") words.insert(parts[at - 1] + " = " + parts[at + 1]);
    }
  }
  std::vector<std::string> longest(words.begin(), words.end());
  std::ranges::stable_sort(longest, std::greater(), &std::string::size);
  longest.resize(std::min(longest.size(), measured));
  for (std::string& word : longest) word = latex_text(word);
  for (const Legend::Key& key : legend.keys()) {
    if (!key.styling.latex_label.empty()) longest.push_back("{" + key.styling.latex_label + "}");
  }
  return fmt::to_string(fmt::join(longest, "\\\\"));
}

// The share of the line that a column is wrapped to, or 0 if it keeps to one line.
double wrapped_width(const Table& table, std::size_t column) {
  if (table.columns[column].kind != Table::Column::Kind::prose) return 0;
  const bool is_long = std::ranges::any_of(table.rows, [&](const Table::Row& row) {
    return column < row.cells.size() && row.cells[column].text().size() > 30;
  });
  if (!is_long) return 0;
  const std::size_t count = table.columns.size();
  return count == 2 ? 0.8 : (count == 3 ? 0.55 : 0.3);
}

std::string column_layout(const Table& table, std::size_t column) {
  using Kind = Table::Column::Kind;
  if (const double width = wrapped_width(table, column); width > 0)
    return fmt::format(R"(>{{\raggedright\arraybackslash}}p{{{}\linewidth}})", width);
  if (table.columns[column].kind == Kind::name) return R"(\kafbenchnames )";
  return table.columns[column].kind == Kind::number ? "r" : "l";
}

// The rows, in pieces of about a page.
std::vector<std::string> latex_pages(const Legend& legend, const Table& table) {
  constexpr double page_lines = 45;
  constexpr double line_characters = 95;
  std::vector<std::string> pages(1);
  double filled = 0;
  for (const Table::Row& row : table.rows) {
    std::vector<std::string> cells;
    double lines = 1;
    std::size_t column = 0;
    for (const Cell& one : row.cells) {
      const bool is_name = table.columns[column].kind == Table::Column::Kind::name;
      if (const double width = is_name ? 0.3 : wrapped_width(table, column); width > 0)
        lines = std::max(
            lines, std::ceil(static_cast<double>(one.text().size()) / (width * line_characters)));
      cells.push_back(latex_cell(legend, table.columns[column], one));
      column += one.columns;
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

std::string latex_table(const Legend& legend, const Table& table, const FloatName& name) {
  std::string layout;
  std::vector<std::string> headings;
  for (const Table::Column& column : table.columns) {
    layout += column_layout(table, headings.size());
    headings.push_back(latex_heading(column));
  }
  const LatexCaption words = latex_caption(name.title, table.caption);
  std::string caption =
      fmt::format(R"(\kafbenchcaptioned{{{}}}{})", words.lead, name.label_commands("tab"));
  std::string text = fmt::format("\\kafbenchwords{{{}}}%\n", longest_words(legend, table));
  const std::vector<std::string> pages = latex_pages(legend, table);
  for (const std::string& rows : pages) {
    std::string notes = latex_text(table.sources);
    if (rows.find(latex_text("†")) != std::string::npos)
      notes += R"(\kafbenchbrief{ $\dagger$ Interpreted code, whose time does not compare.})";
    if (&rows == &pages.back()) notes = fmt::format(R"(\kafbenchnote{{{}}}{})", words.notes, notes);
    text += fmt::format(R"(\kafbenchtable
  {{{}}}
  {{\begin{{tabular}}{{@{{}}{}@{{}}}}
    \toprule
    {} \\
    \midrule
{}    \bottomrule
  \end{{tabular}}}}
  {{{}}}
)",
                        caption, layout, fmt::join(headings, " & "), rows, notes);
    caption = R"(\kafbenchcontinued)";
  }
  return text;
}

}  // namespace kafbench::reports
