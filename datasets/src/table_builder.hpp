#pragma once

#include <datasets/readers.hpp>
#include <span>

#include "cell.hpp"

namespace kafbench::datasets {

/// Turns rows of text into a table, and settles the header and the decimal mark.
class TableBuilder {
 public:
  /// A message about row 7 starts with `row_prefix`, then "7:".
  TableBuilder(std::string origin, std::string row_prefix, ReadOptions options);

  /// Rows may differ in length; the rest of a short one is missing. `number` counts from 1.
  void add_row(std::size_t number, std::span<const std::string_view> fields);

  /// Rows with nothing in them. Inside a single column they are a gap; elsewhere they are spacing.
  void add_empty_rows(std::size_t count) { empty_rows_ += count; }

  Table finish() &&;

 private:
  // Where something was first seen in a column.
  struct Sighting {
    std::size_t row = 0;
    std::string text;
    explicit operator bool() const { return row != 0; }
  };

  struct Draft {
    std::vector<double> values;
    bool has_numbers = false;
    Sighting text;
    Sighting point;
    Sighting comma;
  };

  double note(Draft& draft, std::size_t row, std::string_view field);
  [[nodiscard]] bool first_row_is_header() const;
  [[nodiscard]] std::string fault(const Draft& draft, const std::string& name) const;

  std::string origin_;
  std::string row_prefix_;
  ReadOptions options_;

  std::vector<std::string> first_row_;
  std::size_t first_row_number_ = 0;
  std::vector<Draft> drafts_;
  std::size_t rows_ = 0;  // after the first
  std::size_t empty_rows_ = 0;
  bool comma_is_decimal_ = false;
};

}  // namespace kafbench::datasets
