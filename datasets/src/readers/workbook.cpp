#include "workbook.hpp"

#include <fmt/format.h>

#include <datasets/limits.hpp>
#include <map>

namespace kafbench::datasets {
namespace {

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

// A string's text, which formatting may have cut into runs.
std::string rich_text(pugi::xml_node item) {
  std::string text = child(item, "t").text().get();
  for (const pugi::xml_node run : item.children()) {
    if (local_name(run.name()) == "r") text += child(run, "t").text().get();
  }
  return text;
}

std::string linked_part(pugi::xml_node link) {
  const std::string target = link.attribute("Target").value();
  return target.starts_with('/') ? target.substr(1) : "xl/" + target;
}

// Whether it has a part of a date outside its quotes, brackets and escapes.
bool is_date_format(std::string_view code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '[' ? ']' : '"', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (std::string_view("ymdhsYMDHS").find(code[i]) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

Workbook::Workbook(std::string_view bytes, std::string_view origin)
    : archive_(bytes, fmt::format("{}: cannot read this as an .xlsx workbook", origin)) {
  const pugi::xml_document links = read_part("xl/_rels/workbook.xml.rels");
  for (const pugi::xml_node link : links.document_element().children()) {
    const std::string_view type = link.attribute("Type").value();
    if (type.ends_with("/styles")) read_styles(read_part(linked_part(link)));
    if (!type.ends_with("/sharedStrings")) continue;
    const pugi::xml_document strings = read_part(linked_part(link));
    for (const pugi::xml_node item : strings.document_element().children())
      shared_strings_.push_back(rich_text(item));
  }
  const pugi::xml_document workbook = read_part("xl/workbook.xml");
  for (const pugi::xml_node entry : child(workbook.document_element(), "sheets").children()) {
    const pugi::xml_attribute id = entry.find_attribute(
        [](pugi::xml_attribute attribute) { return local_name(attribute.name()) == "id"; });
    sheets_.push_back(
        {entry.attribute("name").value(),
         linked_part(links.document_element().find_child_by_attribute("Id", id.value())),
         std::string_view(entry.attribute("state").as_string("visible")) == "visible"});
  }
}

void Workbook::read_styles(const pugi::xml_document& styles) {
  std::map<unsigned, bool> custom;
  for (const pugi::xml_node format : child(styles.document_element(), "numFmts").children()) {
    custom[format.attribute("numFmtId").as_uint()] =
        is_date_format(format.attribute("formatCode").value());
  }
  for (const pugi::xml_node style : child(styles.document_element(), "cellXfs").children()) {
    const unsigned id = style.attribute("numFmtId").as_uint();
    const bool is_built_in_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                                  (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    style_is_date_.push_back(custom.contains(id) ? custom[id] : is_built_in_date);
  }
}

void Workbook::for_each_row(const Sheet& sheet,
                            const std::function<void(pugi::xml_node row)>& consume) const {
  std::string xml;
  std::string row_end;  // such as "</x:row>", once the rows have begun
  bool is_closed = false;
  archive_.read(sheet.part, [&](std::string_view block) {
    if (is_closed) return;
    if (xml.size() > limits::row_bytes)
      fail(sheet.part + " has a row that is longer than the limit of 16 MiB");
    xml += block;
    if (row_end.empty()) {
      const std::size_t name = xml.find("sheetData");
      const std::size_t open = xml.rfind('<', name);
      const std::size_t close = xml.find('>', name);
      if (close == std::string::npos || open == std::string::npos) return;
      row_end = "</" + xml.substr(open + 1, name - open - 1) + "row>";
      is_closed = xml[close - 1] == '/';
      xml.erase(0, is_closed ? xml.size() : close + 1);
    }
    std::size_t end = xml.find(row_end.substr(0, row_end.size() - 4) + "sheetData");
    is_closed = is_closed || end != std::string::npos;
    if (end == std::string::npos)
      end = xml.rfind(row_end) == std::string::npos ? 0 : xml.rfind(row_end) + row_end.size();
    const pugi::xml_document rows = parse(std::string_view(xml).substr(0, end), sheet.part);
    for (const pugi::xml_node row : rows.children()) consume(row);
    xml.erase(0, end);
  });
  if (!row_end.empty() && !is_closed) fail(sheet.part + " is cut short");
}

Workbook::Content Workbook::content(pugi::xml_node cell) const {
  const std::string_view type = cell.attribute("t").as_string("n");
  if (type == "inlineStr") return {rich_text(child(cell, "is"))};
  const pugi::xml_text value = child(cell, "v").text();
  if (value.empty())
    return {type != "str" && !child(cell, "f").empty() ? "a formula that was never calculated"
                                                       : ""};
  if (type == "s") {
    const auto index = value.as_ullong(SIZE_MAX);
    if (index >= shared_strings_.size()) fail("a cell refers to a string that is not there");
    return {shared_strings_[index]};
  }
  const std::size_t style = cell.attribute("s").as_uint();
  if (type == "n" && style < style_is_date_.size() && style_is_date_[style])
    return {fmt::format("{} as a date", value.get())};
  return {value.get(), type == "n"};
}

pugi::xml_document Workbook::parse(std::string_view xml, const std::string& part) const {
  pugi::xml_document document;
  const auto parsed =
      document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_fragment);
  if (!parsed) fail(fmt::format("{} is damaged: {}", part, parsed.description()));
  return document;
}

pugi::xml_document Workbook::read_part(const std::string& part) const {
  std::string xml;
  archive_.read(part, [&](std::string_view block) { xml += block; });
  return parse(xml, part);
}

}  // namespace kafbench::datasets
