#pragma once

#include <array>
#include <datasets/table.hpp>

#include "label_book.hpp"

namespace kafbench::datasets {

/// Where something was first seen in a file.
struct Sighting {
  std::size_t line = 0;
  std::string text;

  /// Does nothing after the first time.
  void see(std::size_t at, std::string_view cell);
  explicit operator bool() const { return line != 0; }
};

/// The cells of a column that are not numbers, while they may still be dates or labels.
class TextDraft {
 public:
  /// `index` counts the table's rows from 0, and `line` the file's from 1.
  void add(std::size_t index, std::size_t line, std::string_view text, bool may_be_time);

  /// How many different ones it has had.
  [[nodiscard]] std::size_t labels() const { return book_.labels().size(); }

  /// For a column that is mostly text. Its values are those of its cells that are numbers, and
  /// become times or the labels' numbers. Returns the first cell that is no date among dates.
  Sighting finish(Column& column, std::size_t rows, std::optional<DateOrder> chosen) &&;

 private:
  // The column as it would be in one DateOrder.
  struct Reading {
    std::vector<double> times;  // kept only from where they differ from the first order's
    bool is_own = false;
    std::size_t failures = 0;
    Sighting failure;
  };

  void add_stamp(std::size_t index, std::size_t line, std::string_view text);
  [[nodiscard]] const std::vector<double>& times(DateOrder order) const;
  [[nodiscard]] DateOrder likeliest_order() const;
  void finish_times(Column& column, DateOrder order, bool is_chosen) const;
  void finish_labels(Column& column);

  std::size_t texts_ = 0;
  std::size_t stamps_ = 0;
  std::string first_in_doubt_;
  std::array<Reading, 4> readings_;
  std::vector<double> zones_;
  std::optional<double> last_zone_;

  LabelBook book_;
  std::vector<double> labels_;  // by row
  bool is_prose_ = false;
};

}  // namespace kafbench::datasets
