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
    bool has_cells;  ///< a chart may have a sheet to itself
  };

  struct Content {
    std::string text;
    bool is_number = false;
  };

  Workbook(std::string_view bytes, std::string_view origin);

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  /// Hands over each <col>, <row> and <mergeCell>, in that order. It unpacks and parses a few rows
  /// at a time, since a whole sheet is many times its numbers' size.
  void for_each_element(const Sheet& sheet,
                        const std::function<void(pugi::xml_node)>& consume) const;
  /// A date is given as text.
  [[nodiscard]] Content content(pugi::xml_node cell) const;

  [[noreturn]] void fail(std::string_view cause) const { archive_.fail(cause); }

 private:
  [[nodiscard]] pugi::xml_document parse(std::string_view xml, const std::string& part) const;
  [[nodiscard]] pugi::xml_document read_part(const std::string& part) const;
  struct Link {
    std::string id;
    std::string type;
    std::string part;
  };
  /// The parts that this one refers to. An empty name is the package itself.
  [[nodiscard]] std::vector<Link> links_of(const std::string& part) const;
  [[nodiscard]] std::string main_part() const;
  void read_styles(const pugi::xml_document& styles);

  ZipArchive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> shared_strings_;
  std::vector<bool> style_is_date_;
  double first_day_ = 0;  // from which its dates count
};

}  // namespace kafbench::datasets
