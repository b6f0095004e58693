#include "workbook.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <datasets/dates.hpp>
#include <datasets/limits.hpp>
#include <filesystem>
#include <map>

#include "sheet_cutter.hpp"

namespace kafbench::datasets {
namespace {

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

// A character that XML cannot hold is written as _x000D_, and an underscore that would start such a
// code as _x005F_.
std::string unescaped(std::string text) {
  for (auto at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 1)) {
    unsigned code = 0;
    if (at + 7 > text.size() || text[at + 6] != '_') continue;
    const char* end = std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr;
    if (end != &text[at + 6] || (code >= 0xD800 && code < 0xE000)) continue;
    text.replace(at, 7,
                 code == 0 ? " " : pugi::as_utf8(std::wstring(1, static_cast<wchar_t>(code))));
  }
  std::ranges::replace(text, '\r', '\n');
  return text;
}

// A string's text, which formatting may have cut into runs.
std::string rich_text(pugi::xml_node item) {
  std::string text = child(item, "t").text().get();
  for (const pugi::xml_node run : item.children()) {
    if (local_name(run.name()) == "r") text += child(run, "t").text().get();
  }
  return unescaped(std::move(text));
}

std::string percent_decoded(std::string address) {
  for (auto at = address.find('%'); at < address.size() - 2 && address.size() > 2;
       at = address.find('%', at + 1)) {
    unsigned code = 0;
    const char* digits = &address[at + 1];
    if (std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2)
      address.replace(at, 3, 1, static_cast<char>(code));
  }
  return address;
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

// A sheet counts days. One that is under 1 is a time of day.
std::string date_text(double days, double first_day) {
  if (!(days >= 0 && days < 400'000)) return fmt::format("{} as a date", days);
  // Excel's calendar has a 29 February 1900, so it counts the days before that from a day later.
  if (days >= 1 && days < 60 && first_day < start_of_day(1900, 1, 1)) first_day += seconds_in_a_day;
  const double seconds = std::round(days * seconds_in_a_day * 1000) / 1000;
  const std::string text =
      format_time(first_day + seconds, days < 1 || std::fmod(seconds, seconds_in_a_day) != 0);
  return days < 1 ? text.substr(text.find(' ') + 1) : text;
}

}  // namespace

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

Workbook::Workbook(std::string_view bytes, std::string_view origin)
    : archive_(bytes, fmt::format("{}: cannot read this as an .xlsx workbook", origin)) {
  const std::string main = main_part();
  const pugi::xml_document workbook = read_part(main);
  if (child(workbook.document_element(), "sheets").empty())
    fail("it is an Office document of another kind, without sheets");
  first_day_ = child(workbook.document_element(), "workbookPr").attribute("date1904").as_bool()
                   ? start_of_day(1904, 1, 1)
                   : start_of_day(1899, 12, 30);
  const std::vector<Link> links = links_of(main);
  for (const Link& link : links) {
    if (link.type.ends_with("/styles")) read_styles(read_part(link.part));
    if (!link.type.ends_with("/sharedStrings")) continue;
    const pugi::xml_document strings = read_part(link.part);
    for (const pugi::xml_node item : strings.document_element().children()) {
      if (local_name(item.name()) == "si") shared_strings_.push_back(rich_text(item));
    }
  }

  for (const pugi::xml_node entry : child(workbook.document_element(), "sheets").children()) {
    if (entry.type() != pugi::node_element) continue;
    const pugi::xml_attribute id = entry.find_attribute(
        [](pugi::xml_attribute attribute) { return local_name(attribute.name()) == "id"; });
    const auto link = std::ranges::find(links, std::string(id.value()), &Link::id);
    // An old macro module is listed as a sheet, but has no part.
    const bool is_linked = link != links.end();
    sheets_.push_back({unescaped(entry.attribute("name").value()), is_linked ? link->part : "",
                       std::string_view(entry.attribute("state").as_string("visible")) == "visible",
                       !is_linked || !(link->type.ends_with("/chartsheet") ||
                                       link->type.ends_with("/dialogsheet"))});
  }
}

// Each part's links are in _rels/NAME.rels beside it, and are relative to its folder.
std::vector<Workbook::Link> Workbook::links_of(const std::string& part) const {
  const std::filesystem::path folder = std::filesystem::path("/" + part).parent_path();
  const auto name_of = [](const std::filesystem::path& path) {
    return path.lexically_normal().relative_path().string();
  };
  const pugi::xml_document list =
      read_part(name_of(folder / "_rels" / (part.substr(part.rfind('/') + 1) + ".rels")));
  std::vector<Link> links;
  for (const pugi::xml_node link : list.document_element().children()) {
    std::string target = link.attribute("Target").value();
    std::ranges::replace(target, '\\', '/');
    target = name_of(folder / target);
    links.push_back({link.attribute("Id").value(), link.attribute("Type").value(),
                     archive_.contains(target) ? target : percent_decoded(target)});
  }
  return links;
}

std::string Workbook::main_part() const {
  if (archive_.contains("_rels/.rels")) {
    for (const Link& link : links_of("")) {
      if (link.type.ends_with("/officeDocument")) return link.part;
    }
  }
  return "xl/workbook.xml";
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

void Workbook::for_each_element(const Sheet& sheet,
                                const std::function<void(pugi::xml_node)>& consume) const {
  if (!sheet.has_cells) return;
  if (sheet.part.empty()) fail(fmt::format("the sheet \"{}\" has no part", sheet.name));
  SheetCutter cutter;
  archive_.read(sheet.part, [&](std::string_view block) {
    if (cutter.held() > limits::row_bytes)
      fail(sheet.part + " has a row that is longer than the limit of 16 MiB");
    const pugi::xml_document elements = parse(cutter.cut(block), sheet.part);
    for (const pugi::xml_node element : elements.children()) consume(element);
  });
  if (!cutter.has_seen_rows_end()) fail(sheet.part + " is cut short, or has no cells in UTF-8");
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
    return {date_text(value.as_double(), first_day_)};
  return {type == "str" ? unescaped(value.get()) : value.get(), type == "n"};
}

pugi::xml_document Workbook::parse(std::string_view xml, const std::string& part) const {
  pugi::xml_document document;
  const auto parsed = document.load_buffer(
      xml.data(), xml.size(),
      pugi::parse_default | pugi::parse_fragment | pugi::parse_ws_pcdata_single);
  if (!parsed) fail(fmt::format("{} is damaged: {}", part, parsed.description()));
  return document;
}

pugi::xml_document Workbook::read_part(const std::string& part) const {
  return parse(archive_.read_whole(part), part);
}

}  // namespace kafbench::datasets
