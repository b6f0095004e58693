#pragma once

#include <datasets/readers.hpp>
#include <span>

#include "column_draft.hpp"
#include "column_names.hpp"
#include "heading.hpp"

namespace kafbench::datasets {

/// A field of a row. A workbook's own numbers are `exact`: their spelling is not the user's.
struct Field {
  std::string_view text;
  bool exact = false;
};

/// Turns rows of text into a table, and settles its heading and its decimal mark.
class TableBuilder {
 public:
  /// A message about line 7 starts with `line_prefix`, then "7:". Text has a `separator`, and a row
  /// that is shorter or longer than the first is then an error. In a sheet, what it lacks is
  /// missing.
  TableBuilder(std::string origin, std::string line_prefix, ReadOptions options,
               std::optional<char> separator);

  /// `line` counts from 1.
  void add_row(std::size_t line, std::span<const Field> fields, Quoting quoting = {});

  /// Rows with nothing in them. Inside a single column they are a gap; elsewhere they are spacing.
  void add_empty_rows(std::size_t count) { empty_rows_ += count; }

  void add_merge(const Merge& merge) { merges_.push_back(merge); }

  Table finish() &&;

 private:
  void take(OpeningRow row);
  void add_data(const OpeningRow& row, std::size_t empty_rows_before);
  void settle_heading();
  void make_key(const std::string& name, const Heading& heading);
  void widen_short_header(OpeningRow& header, std::span<const OpeningRow> data);
  void start_data_row(std::size_t line, std::size_t filled, std::size_t field_count,
                      std::size_t empty_rows_before);
  [[nodiscard]] std::optional<char> usual_decimal() const;
  [[nodiscard]] std::vector<std::string> remarks(const Heading& heading,
                                                 const ColumnNames& names) const;

  std::string origin_;
  std::string line_prefix_;
  ReadOptions options_;
  std::optional<char> separator_;
  std::vector<Merge> merges_;
  std::string on_short_header_;

  // Rows wait here until there are enough of them to tell the heading from the data.
  std::vector<OpeningRow> opening_;
  std::optional<Heading> heading_;
  std::size_t empty_rows_ = 0;
  // Rows such as "Total" wait here, and are data only if they are not the last.
  std::vector<OpeningRow> totals_;
  bool totals_are_data_ = false;

  std::vector<ColumnDraft> drafts_;
  std::size_t rows_ = 0;
  std::size_t spacing_rows_ = 0;
};

}  // namespace kafbench::datasets
