#pragma once

#include <array>
#include <datasets/readers.hpp>
#include <optional>

#include "cell.hpp"
#include "complex_draft.hpp"
#include "text_draft.hpp"

namespace kafbench::datasets {

/// A column while its file is being read, and its decimal mark may still be in doubt.
class ColumnDraft {
 public:
  /// `index` counts the table's rows from 0, and `line` the file's from 1.
  void add(std::size_t index, std::size_t line, const Cell& cell, std::string_view text);

  /// See ReadOptions::keys. It must come before any cell.
  void make_key() { is_key_ = true; }

  /// As Column::has_numbers.
  [[nodiscard]] bool has_numbers() const {
    return (numbers_ > 0 && numbers_ >= texts_) || holds_complex();
  }
  /// Whether some cell can only have this decimal mark.
  [[nodiscard]] bool proves(char decimal) const;

  /// Whether it mixes whole numbers with such as "1.234", and has nothing that settles those.
  [[nodiscard]] bool may_have_thousands_points() const {
    return first(Cell::Mark::none) && first(Cell::Mark::point_or_thousands) && !proves('.') &&
           !proves(',');
  }

  /// `usual` is the decimal mark that the file's other columns prove. A message about line 7 starts
  /// with `line_prefix`, then "7:".
  Column finish(std::string name, std::size_t rows, const ReadOptions& options,
                std::optional<char> usual, const std::string& origin,
                const std::string& line_prefix) &&;

 private:
  [[nodiscard]] const Sighting& first(Cell::Mark mark) const {
    return marks_.at(static_cast<std::size_t>(mark));
  }
  [[nodiscard]] std::optional<char> decimal(std::optional<char> chosen,
                                            std::optional<char> usual) const;

  void add_number(std::size_t index, std::size_t line, const Cell& cell, std::string_view text);
  void add_text(std::size_t index, std::size_t line, std::string_view text);
  void add_amount(std::size_t index, std::size_t line, std::string_view text);
  [[nodiscard]] bool holds_amounts(const ReadOptions& options) const;
  [[nodiscard]] bool holds_complex() const {
    return is_complex_ || complex_.are_numbers(numbers_, texts_ - complex_.cells());
  }
  /// From here on its complex cells count as numbers, and not as texts.
  void admit_complex();
  [[nodiscard]] bool holds_months(const std::string& name) const;
  /// Returns the cell to blame, if any, and why.
  std::pair<Sighting, std::string> settle_decimal(Column& column, std::optional<char> mark);

  std::vector<double> values_;  // up to the last number
  std::size_t numbers_ = 0;
  std::size_t texts_ = 0;
  Sighting first_text_;
  Sighting first_number_;
  TextDraft text_;
  ComplexDraft complex_;     // its cells are among the texts too
  Sighting first_stray_;     // the first text that is not one of those
  bool is_complex_ = false;  // once that is settled
  bool is_key_ = false;
  std::array<Sighting, 5> marks_;
  std::vector<bool> doubtful_points_;  // by row
  std::vector<bool> doubtful_commas_;
  bool groups_thousands_ = false;  // by some cell that has a decimal mark too, or several groups
  std::string unit_;               // of every text, while they are all amounts; see amount.hpp
  std::size_t amounts_ = 0;
  bool has_bare_number_ = false;  // other than 0
  std::size_t months_ = 0;        // numbers that could be such as 01.2000
  bool has_padded_month_ = false;
};

}  // namespace kafbench::datasets
