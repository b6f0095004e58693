#include "sheet_cutter.hpp"

#include "workbook.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// Just past the tag, comment or CDATA section that starts the text. A quoted ">" ends nothing.
std::size_t end_of_markup(std::string_view text) {
  for (const auto& [start, end] : {std::pair("<!--", "-->"), {"<![CDATA[", "]]>"}}) {
    if (text.starts_with(start)) return text.find(end) == nowhere ? nowhere : text.find(end) + 3;
  }
  for (std::size_t at = text.find_first_of("\"'>"); at != nowhere;
       at = text.find_first_of("\"'>", at + 1)) {
    if (text[at] == '>') return at + 1;
    at = text.find(text[at], at + 1);
    if (at == nowhere) break;
  }
  return nowhere;
}

}  // namespace

std::string SheetCutter::cut(std::string_view block) {
  xml_ += block;
  std::string_view rest = xml_;
  std::string elements;
  while (place_ == Place::in_rows ? take_rows(rest, elements) : take_tag(rest, elements)) {
  }
  xml_.erase(0, xml_.size() - rest.size());
  return elements;
}

// Outside the rows it goes tag by tag, so that no attribute or comment is taken for an element.
bool SheetCutter::take_tag(std::string_view& rest, std::string& elements) {
  rest.remove_prefix(std::min(rest.find('<'), rest.size()));
  const std::size_t end = end_of_markup(rest);
  if (end == nowhere) return false;
  const std::string_view tag = rest.substr(0, end);
  rest.remove_prefix(end);
  const std::string_view name = tag.substr(1, tag.find_first_of(" \t\r\n/>", 1) - 1);
  const bool is_empty = tag.ends_with("/>");
  if (local_name(name) == "sheetData" && place_ == Place::before_rows) {
    prefix_ = name.substr(0, name.size() - local_name(name).size());
    place_ = is_empty ? Place::after_rows : Place::in_rows;
  } else if (local_name(name) == "col" || local_name(name) == "mergeCell") {
    elements.append(tag.substr(0, tag.size() - (is_empty ? 2 : 1))).append("/>");
  }
  return true;
}

bool SheetCutter::take_rows(std::string_view& rest, std::string& elements) {
  const std::string row_end = "</" + prefix_ + "row>";
  std::size_t end = rest.find("</" + prefix_ + "sheetData");
  if (end != nowhere) {
    place_ = Place::after_rows;
  } else if (end = rest.rfind(row_end); end != nowhere) {
    end += row_end.size();
  } else {
    return false;
  }
  elements += rest.substr(0, end);
  rest.remove_prefix(end);
  return true;
}

}  // namespace kafbench::datasets
