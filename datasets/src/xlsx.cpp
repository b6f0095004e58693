#include <fmt/format.h>
#include <zip.h>

#include <array>
#include <datasets/names.hpp>
#include <memory>
#include <pugixml.hpp>

#include "formats.hpp"
#include "table_builder.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t largest_part = std::size_t{2} << 30;
// The limits of the format itself.
constexpr std::size_t most_columns = 16384;
constexpr std::size_t most_rows = 1048576;

// Writers differ in their namespace prefixes.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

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

class Workbook {
 public:
  Workbook(std::string_view bytes, std::string_view origin) : origin_(origin) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(source);
      fail("its zip archive is cut short or damaged");
    }
    links_ = part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : links_.document_element().children()) {
      if (!std::string_view(link.attribute("Type").value()).ends_with("/sharedStrings")) continue;
      const pugi::xml_document strings = linked_part(link);
      for (const pugi::xml_node item : strings.document_element().children()) {
        shared_strings_.push_back(rich_text(item));
      }
    }
  }

  // The sheet with this name, or else the first that is visible.
  [[nodiscard]] std::pair<std::string, pugi::xml_document> sheet(
      const std::optional<std::string>& wanted) const {
    const pugi::xml_document workbook = part("xl/workbook.xml");
    std::vector<std::string> names;
    for (const pugi::xml_node entry : child(workbook.document_element(), "sheets").children()) {
      const std::string& name = names.emplace_back(entry.attribute("name").value());
      const bool visible =
          std::string_view(entry.attribute("state").as_string("visible")) == "visible";
      if (wanted ? lower_case(*wanted) != lower_case(name) : !visible) continue;
      const pugi::xml_attribute id = entry.find_attribute(
          [](pugi::xml_attribute attribute) { return local_name(attribute.name()) == "id"; });
      return {name,
              linked_part(links_.document_element().find_child_by_attribute("Id", id.value()))};
    }
    if (!wanted) fail("it has no sheet");
    throw DataError(
        fmt::format("{} has no sheet \"{}\"; {}", origin_, *wanted, suggest(*wanted, names)));
  }

  [[nodiscard]] std::string text(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return rich_text(child(cell, "is"));
    const pugi::xml_text value = child(cell, "v").text();
    if (value.empty()) {
      return type != "str" && !child(cell, "f").empty() ? "a formula that was never calculated"
                                                        : "";
    }
    if (type != "s") return value.get();
    const auto index = value.as_ullong(SIZE_MAX);
    if (index >= shared_strings_.size()) fail("a cell refers to a string that is not there");
    return shared_strings_[index];
  }

  // "AB12" is in column 27. A cell without a reference follows the one before it.
  [[nodiscard]] std::size_t column(pugi::xml_node cell, std::size_t next) const {
    std::size_t number = 0;
    for (const char* c = cell.attribute("r").value(); *c >= 'A' && *c <= 'Z'; ++c) {
      number = std::min(number * 26 + static_cast<std::size_t>(*c - 'A' + 1), most_columns + 1);
    }
    if (number == 0) number = next + 1;
    if (number <= next || number > most_columns) fail("its cells are out of order");
    return number - 1;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw DataError(fmt::format("{}: cannot read this as an .xlsx workbook: {}", origin_, cause));
  }

  [[nodiscard]] pugi::xml_document linked_part(pugi::xml_node link) const {
    const std::string target = link.attribute("Target").value();
    return part(target.starts_with('/') ? target.substr(1) : "xl/" + target);
  }

  [[nodiscard]] pugi::xml_document part(const std::string& name) const {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
    if (!file) fail(fmt::format("it has no {}", name));
    std::string xml;
    std::array<char, 1 << 16> buffer{};
    while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
      if (count < 0) fail(fmt::format("{} is damaged", name));
      if (xml.size() > largest_part) fail(fmt::format("{} unpacks to more than 2 GiB", name));
      xml.append(buffer.data(), static_cast<std::size_t>(count));
    }
    pugi::xml_document document;
    if (const auto parsed = document.load_buffer(xml.data(), xml.size()); !parsed) {
      fail(fmt::format("{}, byte {}: {}", name, parsed.offset, parsed.description()));
    }
    return document;
  }

  std::string_view origin_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  pugi::xml_document links_;
  std::vector<std::string> shared_strings_;
};

}  // namespace

Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options) {
  const Workbook workbook(bytes, origin);
  const auto [name, sheet] = workbook.sheet(options.sheet);
  const std::string place = fmt::format("{}, sheet \"{}\"", origin, name);
  TableBuilder builder(place, place + ", row ", options);

  std::size_t number = 0;
  std::vector<std::string> texts;
  for (const pugi::xml_node row : child(sheet.document_element(), "sheetData").children()) {
    const std::size_t previous = number;
    number = std::max<std::size_t>(row.attribute("r").as_uint(), previous + 1);
    builder.add_empty_rows(std::min(number - previous - 1, most_rows));
    texts.clear();
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      texts.resize(workbook.column(cell, texts.size()));
      texts.push_back(workbook.text(cell));
    }
    builder.add_row(number, std::vector<std::string_view>(texts.begin(), texts.end()));
  }
  return std::move(builder).finish();
}

}  // namespace kafbench::datasets
