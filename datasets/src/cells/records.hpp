#pragma once

#include <algorithm>
#include <deque>
#include <string>
#include <vector>

#include "cell.hpp"
#include "complex_cell.hpp"

namespace kafbench::datasets {

/// As a separator this stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';
/// This one parts nothing.
inline constexpr char one_column = '\n';

/// Splits text into records, with the quoting of RFC 4180. Skips comments.
class Records {
 public:
  /// `in_table` is for text that comes after the first row.
  Records(std::string_view text, char separator, bool in_table = false)
      : rest_(text), separator_(separator), in_table_(in_table) {}

  /// Moves to the next record. An empty line has no fields.
  bool next() {
    comment_ = {};
    while (at_comment()) {
      comment_ = rest_.substr(1, rest_.find('\n') - 1);
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
      ++next_line_;
    }
    is_open_ = false;
    if (rest_.empty()) return false;
    const std::string_view start = rest_;
    line_ = next_line_;
    broken_ = false;
    fields_.clear();
    unescaped_.clear();
    skip_padding();
    bool more = !at_line_end();
    in_table_ = in_table_ || more;
    starts_quoted_ = rest_.starts_with('"');
    while (more) {
      fields_.push_back(rest_.starts_with('"') ? quoted_field() : bare_field());
      more = skip_separator();
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++next_line_;
    if (is_open_) {
      unfinished_ = start.size();
      next_line_ = line_;
    }
    return true;
  }

  /// Takes the text that follows, which starts with any unfinished record again.
  void go_on_with(std::string_view text) { rest_ = text; }

  /// The length of the latest record if the text ended inside one of its quotes, else 0.
  [[nodiscard]] std::size_t unfinished() const { return is_open_ ? unfinished_ : 0; }

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  /// The comment on the line above the latest record, without its mark.
  [[nodiscard]] std::string_view comment() const { return comment_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] Quoting quoting() const {
    return {starts_quoted_, unescaped_.size() == fields_.size()};
  }
  [[nodiscard]] bool quoting_is_broken() const { return broken_; }

 private:
  [[nodiscard]] bool at_line_end() const { return rest_.empty() || rest_.front() == '\n'; }

  // A row that starts with "#12" or "#DIV/0!" is data, and must not vanish.
  [[nodiscard]] bool at_comment() const {
    if (!rest_.starts_with('#') && !rest_.starts_with('%')) return false;
    const char second = rest_.size() > 1 ? rest_[1] : '\n';
    if (second == ' ' || second == '\n' || second == rest_[0]) return true;
    const std::string_view word = rest_.substr(0, rest_.find_first_of(",;\t \n"));
    const bool is_cell = second == ',' || second == ';' || word == "#N/A" || word.ends_with('!') ||
                         word.ends_with('?') || (second >= '0' && second <= '9');
    return !in_table_ && !is_cell;
  }

  [[nodiscard]] bool is_separator(char c) const {
    return c == separator_ || (separator_ == blanks && c == '\t');
  }

  void skip_padding() {
    while (rest_.starts_with(' ') || (separator_ != '\t' && rest_.starts_with('\t'))) {
      rest_.remove_prefix(1);
    }
  }

  // Returns whether another field follows.
  bool skip_separator() {
    skip_padding();
    if (at_line_end()) return false;
    if (separator_ == blanks) return true;
    broken_ = broken_ || !is_separator(rest_.front());
    rest_.remove_prefix(1);
    skip_padding();
    return true;
  }

  // MATLAB prints a complex number as "1 - 2i", which is one field even between blanks.
  [[nodiscard]] std::size_t with_imaginary_part(std::size_t size) const {
    std::size_t sign = size + 1;
    while (sign < rest_.size() && rest_[sign] == ' ') ++sign;
    if (sign + 1 >= rest_.size() || rest_[sign + 1] != ' ' || rest_[size] != ' ' ||
        (rest_[sign] != '+' && rest_[sign] != '-'))
      return size;
    const std::string_view whole =
        rest_.substr(0, rest_.find_first_of(" \t\n", rest_.find_first_not_of(' ', sign + 1)));
    const std::optional<ComplexCell> cell = parse_complex(whole);
    return cell && cell->evidence == ComplexCell::Evidence::sure ? whole.size() : size;
  }

  std::string_view bare_field() {
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != '\n' && !is_separator(rest_[size])) ++size;
    if (separator_ == blanks) size = with_imaginary_part(size);
    const std::string_view field = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return field;
  }

  std::string_view quoted_field() {
    std::string& field = unescaped_.emplace_back();
    while (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) {
        broken_ = is_open_ = true;
        rest_ = {};
        break;
      }
      field += rest_.substr(1, close - 1);
      rest_.remove_prefix(close + 1);
      if (rest_.starts_with('"')) field += '"';
    }
    next_line_ += static_cast<std::size_t>(std::ranges::count(field, '\n'));
    return field;
  }

  std::string_view rest_;
  std::string_view comment_;
  char separator_;
  bool in_table_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool starts_quoted_ = false;
  bool broken_ = false;
  bool is_open_ = false;
  std::size_t unfinished_ = 0;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

}  // namespace kafbench::datasets
