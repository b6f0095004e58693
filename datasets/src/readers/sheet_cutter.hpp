#pragma once

#include <string>
#include <string_view>

namespace kafbench::datasets {

/// Cuts the XML of a worksheet, as it is unpacked, into pieces that can be parsed by themselves.
class SheetCutter {
 public:
  /// Takes the next block. Returns the <col>, <row> and <mergeCell> elements that are now whole.
  std::string cut(std::string_view block);

  /// The bytes that wait for the rest of their element.
  [[nodiscard]] std::size_t held() const { return xml_.size(); }
  [[nodiscard]] bool has_seen_rows_end() const { return place_ == Place::after_rows; }

 private:
  enum class Place { before_rows, in_rows, after_rows };

  /// Each returns false if it needs more text.
  bool take_tag(std::string_view& rest, std::string& elements);
  bool take_rows(std::string_view& rest, std::string& elements);

  std::string xml_;
  Place place_ = Place::before_rows;
  std::string prefix_;  // of the rows' namespace, with its colon
};

}  // namespace kafbench::datasets
