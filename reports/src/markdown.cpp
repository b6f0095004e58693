#include <fmt/format.h>

#include <reports/formats.hpp>
#include <results/calls.hpp>

#include "document.hpp"

namespace kafbench::reports {
namespace {

// On one line, with nothing that CommonMark or GitHub would take for markup.
std::string markdown_text(std::string_view text) {
  constexpr std::string_view marks = "\\`*_[]<>|~$&#";
  std::string escaped;
  for (const char c : text) {
    if (marks.find(c) != std::string::npos) escaped += '\\';
    escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  return escaped;
}

// At the start of a line, more could open a list, a rule or code.
std::string markdown_paragraph(std::string text) {
  text.erase(0, text.find_first_not_of(' '));
  const std::size_t mark = text.find_first_not_of("0123456789");
  const std::string_view openers = mark == 0 ? "-+=" : ".)";
  if (mark < text.size() && openers.find(text[mark]) != std::string::npos) text.insert(mark, "\\");
  return text.empty() ? "" : text + "\n\n";
}

std::string markdown_spans(const std::vector<Span>& spans) {
  std::string joined;
  for (const auto& [text, kind] : spans) {
    if (text.empty()) continue;
    const bool is_value =
        kind == Span::Kind::given || kind == Span::Kind::tuned || kind == Span::Kind::preset;
    const bool is_bold = kind == Span::Kind::strong || kind == Span::Kind::given;
    if (!joined.empty()) joined += is_value ? ", " : " ";
    joined += fmt::format("{0}{1}{0}", is_bold ? "**" : (kind == Span::Kind::tuned ? "*" : ""),
                          markdown_text(text));
  }
  return joined;
}

std::string markdown_table(const Table& table) {
  std::string text = "|";
  std::string rule = "|";
  for (const Table::Column& column : table.columns) {
    text += " " + markdown_text(column.heading) + " |";
    rule += column.kind == Table::Column::Kind::number ? "--:|" : "---|";
  }
  text += "\n" + rule + "\n";
  for (const Table::Row& row : table.rows) {
    text += '|';
    for (const Cell& one : row.cells) {
      text += " " + markdown_spans(one.spans);
      for (std::size_t i = 0; i < one.columns; ++i) text += " |";
    }
    text += '\n';
  }
  return text + "\n" + markdown_paragraph(markdown_text(table.caption + table.sources));
}

}  // namespace

std::string render_markdown(const results::Results& results) {
  const results::MarkedResults marked(results);
  const Document document = make_document(*marked);
  std::string text = "# " + markdown_text(document.title) + "\n\n";
  for (const auto& finding : document.findings) text += markdown_paragraph(markdown_spans(finding));
  for (const Section& section : document.sections) {
    text += "## " + markdown_text(section.title) + "\n\n";
    for (const Block& block : section.blocks) {
      if (!block.heading.empty() && !block.tables.empty())
        text += "### " + markdown_text(block.heading) + "\n\n";
      for (const Span& paragraph : block.paragraphs)
        text += markdown_paragraph(markdown_text(paragraph.text));
      for (const Table& table : block.tables) text += markdown_table(table);
    }
  }
  text.pop_back();
  return text;
}

}  // namespace kafbench::reports
