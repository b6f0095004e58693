#include <fmt/format.h>

#include <algorithm>
#include <datasets/names.hpp>
#include <deque>

#include "formats.hpp"
#include "table_builder.hpp"

namespace kafbench::datasets {
namespace {

// As a separator this stands for any run of spaces and tabs.
constexpr char blanks = ' ';

// Splits text into records, with the quoting of RFC 4180. Skips lines that start with # or %.
class Records {
 public:
  Records(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Moves to the next record. An empty line has no fields.
  bool next() {
    while (at_comment()) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
      ++next_line_;
    }
    if (rest_.empty()) return false;
    line_ = next_line_;
    broken_ = false;
    fields_.clear();
    unescaped_.clear();
    skip_padding();
    bool more = !at_line_end();
    while (more) {
      fields_.push_back(rest_.starts_with('"') ? quoted_field() : bare_field());
      more = skip_separator();
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++next_line_;
    return true;
  }

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] bool quoting_is_broken() const { return broken_; }

 private:
  [[nodiscard]] bool at_line_end() const { return rest_.empty() || rest_.front() == '\n'; }

  [[nodiscard]] bool at_comment() const {
    return rest_.starts_with('%') || (rest_.starts_with('#') && !rest_.starts_with("#N/A"));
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

  std::string_view bare_field() {
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != '\n' && !is_separator(rest_[size])) ++size;
    const std::string_view field = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return field;
  }

  std::string_view quoted_field() {
    std::string& field = unescaped_.emplace_back();
    while (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) {
        broken_ = true;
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
  char separator_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool broken_ = false;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

// The first separator that splits most of the opening rows into several fields, a number among
// them. The comma comes late, because it may be a decimal mark beside any of the others.
char find_separator(std::string_view text, const ReadOptions& options) {
  for (const char separator : {';', '\t', ',', blanks}) {
    if (separator == options.decimal) continue;
    std::size_t rows = 0;
    std::size_t split = 0;
    for (Records records(text, separator); rows < 50 && records.next();) {
      const auto& fields = records.fields();
      if (fields.empty()) continue;
      ++rows;
      const bool has_number = std::ranges::any_of(fields, [](std::string_view field) {
        return parse_cell(trim(field)).kind == Cell::Kind::number;
      });
      if (fields.size() > 1 && has_number && !records.quoting_is_broken()) ++split;
    }
    if (split > 0 && 2 * split >= rows) return separator;
  }
  return '\n';  // one column
}

bool has_content(std::span<const std::string_view> fields) {
  return std::ranges::any_of(fields, [](std::string_view field) { return !trim(field).empty(); });
}

}  // namespace

Table read_delimited(std::string_view text, std::string_view origin, const ReadOptions& options) {
  TableBuilder builder(std::string(origin), fmt::format("{}:", origin), options);
  Records records(text, find_separator(text, options));
  std::size_t first_line = 0;
  std::size_t width = 0;  // of the first row
  std::size_t least = 0;  // the same, without its trailing separators
  while (records.next()) {
    if (records.quoting_is_broken()) {
      throw DataError(fmt::format("{}:{}: a quoted field is not closed where it should end", origin,
                                  records.line()));
    }
    const std::span fields = records.fields();
    if (has_content(fields) && first_line == 0) {
      first_line = records.line();
      width = least = fields.size();
      while (trim(fields[least - 1]).empty()) --least;
    }
    const bool too_long = fields.size() > width && has_content(fields.subspan(width));
    if (too_long || (fields.size() < least && has_content(fields))) {
      throw DataError(fmt::format(
          "{}:{}: this row has {} fields, but line {} has {}; start any title or note with #",
          origin, records.line(), fields.size(), first_line, least));
    }
    builder.add_row(records.line(), fields);
  }
  return std::move(builder).finish();
}

}  // namespace kafbench::datasets
