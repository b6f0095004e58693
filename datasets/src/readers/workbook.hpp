// The parts of an Office Open XML workbook: its sheets, and what their cells mean.
#pragma once

#include <pugixml.hpp>
#include <vector>

#include "zip_archive.hpp"

namespace kafbench::datasets {

/// An element's name without its namespace prefix, in which writers differ.
std::string_view local_name(std::string_view name);

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_visible;
  };

  struct Content {
    std::string text;
    bool is_number = false;
  };

  Workbook(std::string_view bytes, std::string_view origin);

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  /// Unpacks and parses a few rows at a time, since a whole sheet is many times its numbers' size.
  void for_each_row(const Sheet& sheet,
                    const std::function<void(pugi::xml_node row)>& consume) const;

  /// A date is given as text.
  [[nodiscard]] Content content(pugi::xml_node cell) const;

  [[noreturn]] void fail(std::string_view cause) const { archive_.fail(cause); }

 private:
  [[nodiscard]] pugi::xml_document parse(std::string_view xml, const std::string& part) const;
  [[nodiscard]] pugi::xml_document read_part(const std::string& part) const;
  void read_styles(const pugi::xml_document& styles);

  ZipArchive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> shared_strings_;
  std::vector<bool> style_is_date_;
};

}  // namespace kafbench::datasets
