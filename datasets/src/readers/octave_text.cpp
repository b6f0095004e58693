// What Octave's save writes unless it is told otherwise. Each variable is some lines of the form
// "# key: value", which start with its name and its type, and then its numbers. A cell or a struct
// is followed by its parts, which look like variables themselves.
#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <charconv>
#include <cmath>
#include <datasets/files.hpp>
#include <sstream>

#include "cell.hpp"
#include "formats.hpp"
#include "variables.hpp"

namespace kafbench::datasets {
namespace {

struct Keyword {
  std::string key;
  std::string value;
};

std::optional<Keyword> keyword_in(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (!(line.starts_with('#') || line.starts_with('%')) || colon == std::string_view::npos)
    return std::nullopt;
  return Keyword{std::string(base::trim(line.substr(1, colon - 1))),
                 std::string(base::trim(line.substr(colon + 1)))};
}

// One variable, or one part of another, as it is written.
struct Saved {
  std::string name;
  std::size_t line = 0;
  std::string type;
  std::vector<std::size_t> sides;
  bool is_by_columns = false;  // as it is with ndims; otherwise a line is a row
  std::size_t parts = 0;
  std::vector<double> numbers;
  std::vector<double> imaginary;

  [[nodiscard]] bool is(std::string_view word) const {
    return type.find(word) != std::string::npos;
  }
  [[nodiscard]] bool is_full_array() const {
    return (type.ends_with("matrix") || type.ends_with("scalar") || type == "bool") &&
           !is("sparse") && !is("diagonal") && !is("permutation");
  }
  [[nodiscard]] bool has_numbers() const { return is_full_array() || is("range"); }
  [[nodiscard]] double count() const {
    double product = 1;
    for (const std::size_t side : sides) product *= static_cast<double>(side);
    return product;
  }
};

class OctaveText {
 public:
  OctaveText(std::istream& file, std::string_view origin) : file_(file), origin_(origin) {}

  Variables variables() {
    while (advance() && !is_at_name()) {
    }
    Variables found;
    for (double parts_left = 0; is_at_name();) {
      const Saved saved = read_one();
      const double parts = saved.type == "cell" ? saved.count() : static_cast<double>(saved.parts);
      if (parts_left == 0) found[saved.name] = variable_of(saved);
      parts_left = std::max(parts_left - 1, 0.0) + parts;
    }
    return found;
  }

 private:
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    throw DataError(
        fmt::format("{}:{}: cannot read this as Octave's text: {}", origin_, line, cause));
  }

  bool advance() {
    ++number_;
    if (!std::getline(file_, line_)) line_.clear();
    return static_cast<bool>(file_);
  }

  [[nodiscard]] bool is_at_name() const {
    return keyword_in(line_).value_or(Keyword{}).key == "name";
  }

  [[nodiscard]] std::size_t whole_number(std::string_view text) const {
    std::size_t value = 0;
    if (std::from_chars(text.begin(), text.end(), value).ec != std::errc())
      fail(number_, fmt::format("\"{}\" is not a size", text));
    return value;
  }

  Saved read_one() {
    Saved saved{.name = keyword_in(line_).value_or(Keyword{}).value, .line = number_};
    while (advance() && !is_at_name()) {
      if (const auto keyword = keyword_in(line_)) {
        take_keyword(*keyword, saved);
      } else if (saved.has_numbers() && !line_.starts_with('#')) {
        take_numbers(saved);
      }
    }
    return saved;
  }

  void take_keyword(const Keyword& keyword, Saved& saved) {
    const auto& [key, value] = keyword;
    if (key == "type") saved.type = value.starts_with("global ") ? value.substr(7) : value;
    if (key == "rows" || key == "columns") saved.sides.push_back(whole_number(value));
    if (key == "ndims") {
      advance();
      std::istringstream sides(line_);
      for (std::string side; sides >> side;) saved.sides.push_back(whole_number(side));
      saved.is_by_columns = true;
    }
    if (key != "length") return;
    if (!saved.is("string")) {
      saved.parts = whole_number(value);
      return;
    }
    // Text may hold anything, such as a line that looks like a variable's name.
    const std::size_t length = whole_number(value);
    for (std::size_t passed = 0; passed < length && advance();) passed += line_.size() + 1;
  }

  [[nodiscard]] double number_in(std::string_view word, const Saved& saved) const {
    const Cell cell = parse_cell(word);
    if ((cell.kind == Cell::Kind::text && !word.ends_with("Inf")) ||
        cell.kind == Cell::Kind::empty || cell.mark == Cell::Mark::complex)
      fail(number_, fmt::format("{} has \"{}\", which is not a number", saved.name, word));
    return cell.kind == Cell::Kind::text ? HUGE_VAL : cell.value;
  }

  // A complex number is written (1,-2).
  void take_numbers(Saved& saved) const {
    const bool is_complex = saved.is("complex");
    for (std::string_view rest = base::trim(line_); !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
      rest = base::trim(rest.substr(word.size()));
      const std::size_t comma = word.find(',');
      const bool is_pair = is_complex && word.starts_with('(') && word.ends_with(')') &&
                           comma != std::string_view::npos;
      saved.numbers.push_back(number_in(is_pair ? word.substr(1, comma - 1) : word, saved));
      if (!is_complex) continue;
      saved.imaginary.push_back(
          is_pair ? number_in(word.substr(comma + 1, word.size() - comma - 2), saved) : 0);
    }
  }

  // Its numbers are its base, its limit and its increment.
  [[nodiscard]] Variable expand_range(const Saved& range) const {
    if (range.numbers.size() < 3) fail(range.line, "the range " + range.name + " is cut short");
    const double base = range.numbers[0];
    const double increment = range.numbers[2];
    const double steps = (range.numbers[1] - base) / increment;
    if (!(steps >= 0 && steps < 5e8)) return {};
    Variable variable{.rows = 1, .columns = static_cast<std::size_t>(steps * (1 + 1e-14)) + 1};
    for (std::size_t i = 0; i < variable.columns; ++i)
      variable.numbers.push_back(base + static_cast<double>(i) * increment);
    return variable;
  }

  [[nodiscard]] Variable variable_of(const Saved& saved) const {
    if (saved.is("range")) return expand_range(saved);
    for (const char* kind : {"sparse", "struct", "string"}) {
      if (saved.is(kind)) return unreadable_variable(kind);
    }
    if (!saved.is_full_array()) return unreadable_variable(saved.type);
    Variable variable = shaped_variable(saved.sides);
    if (!variable.obstacle.empty()) return variable;
    variable.is_complex = saved.is("complex");
    if (static_cast<double>(saved.numbers.size()) != saved.count()) {
      fail(saved.line, fmt::format("{} should have {} numbers, and has {}", saved.name,
                                   saved.count(), saved.numbers.size()));
    }
    const auto by_columns = [&](const std::vector<double>& written) {
      std::vector<double> numbers = written;
      for (std::size_t i = 0; !saved.is_by_columns && i < written.size(); ++i)
        numbers[i % variable.columns * variable.rows + i / variable.columns] = written[i];
      return numbers;
    };
    variable.numbers = by_columns(saved.numbers);
    variable.imaginary = by_columns(saved.imaginary);
    return variable;
  }

  std::istream& file_;
  std::string_view origin_;
  std::string line_;
  std::size_t number_ = 0;
};

}  // namespace

bool is_octave_text(std::string_view start) {
  // The keywords are ASCII, so this is enough to find them in any encoding, with any line ends.
  std::string ascii;
  for (const char c : start) {
    const bool ends_line = c == '\r' || c == '\n';
    if (ends_line ? !ascii.ends_with('\n') : c >= ' ' && c <= '~') ascii += ends_line ? '\n' : c;
  }
  std::istringstream lines(ascii);
  std::string previous;
  for (std::string line; std::getline(lines, line) && line.find_first_of("#%") == 0;) {
    const Keyword keyword = keyword_in(line).value_or(Keyword{});
    // A table of someone's own may have a name and a type in its comments too.
    const Saved saved{.type = keyword.value};
    if (previous == "name" && keyword.key == "type")
      return ascii.starts_with("# Created by Octave") || saved.is_full_array();
    previous = keyword.key;
  }
  return false;
}

Table read_octave_text(std::istream& file, std::string_view origin) {
  std::istringstream text(decode_text(std::string(std::istreambuf_iterator(file), {}), origin));
  return table_of_variables(OctaveText(text, origin).variables(), origin, "Octave's text format");
}

}  // namespace kafbench::datasets
