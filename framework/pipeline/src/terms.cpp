#include <fmt/format.h>

#include <base/names.hpp>
#include <charconv>
#include <cmath>
#include <numeric>
#include <pipeline/terms.hpp>

namespace kafbench::pipeline {
namespace {

using datasets::Content;
using datasets::DataError;

constexpr std::size_t longest_lag = 10000;

std::string without_blanks(std::string_view text) {
  std::string packed(text);
  std::erase(packed, ' ');
  return packed;
}

std::optional<std::size_t> whole_number(std::string_view digits) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  return error == std::errc() && end == digits.end() ? std::optional(number) : std::nullopt;
}

std::optional<std::size_t> column_called(const Vocabulary& words, std::string_view name) {
  try {
    return words.table.find(std::string(base::trim(name)), words.subject);
  } catch (const DataError&) {
    return std::nullopt;
  }
}

// Such as "rain[n-1]" or "rain". Empty unless there is that column.
std::optional<Input> lagged_column(const Vocabulary& words, std::string_view text) {
  if (const auto column = column_called(words, text)) return Input{*column};
  const std::size_t open = text.rfind('[');
  if (open == std::string_view::npos) return std::nullopt;
  const auto column = column_called(words, text.substr(0, open));
  const std::string index = without_blanks(text.substr(open));
  if (!column) return std::nullopt;
  const bool from_target = index.starts_with("[t");
  std::optional<std::size_t> lag;
  if (index == "[n]" || index == "[t]") lag = 0;
  if ((index.starts_with("[n-") || index.starts_with("[t-")) && index.ends_with(']'))
    lag = whole_number(index.substr(3, index.size() - 4));
  if (lag && *lag <= longest_lag)
    return Input{.column = *column, .lag = *lag, .counts_from_target = from_target};
  throw DataError(fmt::format(
      "the row in \"{}\" must be n, or n less a number up to {}, as in [n-1]; for a column that is "
      "known ahead, set known (--known), and for an equaliser, a negative horizon",
      base::trim(text), longest_lag));
}

// What is between the brackets of such as "last(lab)". Empty if it is not so.
std::optional<Input> held_column(const Vocabulary& words, std::string_view text,
                                 std::string_view start) {
  text = base::trim(text);
  if (!text.starts_with(start) || !text.ends_with(')')) return std::nullopt;
  const std::string_view inner = text.substr(start.size(), text.size() - start.size() - 1);
  std::optional<Input> input = lagged_column(words, inner);
  // An unknown column throws here, with the nearest name.
  if (!input) input = {words.table.find(std::string(base::trim(inner)), words.subject)};
  input->is_held = true;
  return input;
}

std::optional<Input> age_term(const Vocabulary& words, std::string_view term) {
  std::optional<Input> input = held_column(words, term, "age(");
  if (!input) return input;
  input->kind = Input::Kind::age;
  const datasets::Column& column = words.table.columns[input->column];
  if (!column.is_category() && !column.fault.empty()) throw DataError(column.fault);
  return input;
}

void check_has_numbers(const datasets::Column& column) {
  if (!column.fault.empty()) throw DataError(column.fault);
}

std::optional<Input> change_term(const Vocabulary& words, std::string_view term) {
  for (auto at = term.find('-'); at != std::string_view::npos; at = term.find('-', at + 1)) {
    if (!base::trim(term.substr(0, at)).ends_with(']')) continue;
    auto newer = lagged_column(words, term.substr(0, at));
    const auto older = lagged_column(words, term.substr(at + 1));
    if (!newer || !older) continue;
    if (older->column != newer->column || older->lag != newer->lag + 1 ||
        older->counts_from_target != newer->counts_from_target)
      throw DataError(fmt::format(
          "\"{}\" is not one column's change from one row to the next; give it an equation", term));
    check_has_numbers(words.table.columns[newer->column]);
    newer->kind = Input::Kind::change;
    return newer;
  }
  return std::nullopt;
}

double level_called(const datasets::Column& column, std::string_view label) {
  if (column.spelling.kind == Content::labels) {
    const std::vector<std::string>& labels = column.spelling.labels;
    const auto found = std::ranges::find(labels, label);
    if (found != labels.end()) return static_cast<double>(found - labels.begin());
    throw DataError(
        fmt::format(R"({} is never "{}"; {})", column.name, label, base::suggest(label, labels)));
  }
  check_has_numbers(column);
  if (const auto number = datasets::amount_in(label)) return *number;
  throw DataError(fmt::format(R"({} holds numbers, and "{}" is none)", column.name, label));
}

std::optional<Input> level_term(const Vocabulary& words, std::string_view term) {
  for (auto at = term.find('='); at != std::string_view::npos; at = term.find('=', at + 1)) {
    auto input = lagged_column(words, term.substr(0, at));
    if (!input) input = held_column(words, term.substr(0, at), "last(");
    if (!input) continue;
    input->kind = Input::Kind::level;
    input->constant =
        level_called(words.table.columns[input->column], base::trim(term.substr(at + 1)));
    return input;
  }
  return std::nullopt;
}

// `text` has no blanks.
std::optional<Input> month_term(const std::string& text) {
  Input input{.kind = Input::Kind::month_day};
  if (text == "day()") return input;
  input.constant = text == "month_end()" ? -1 : 1;
  if (text == "month_start()" || text == "month_end()") return input;
  if (!text.starts_with("day()=")) return std::nullopt;
  const bool is_from_end = text.starts_with("day()=-");
  const std::size_t day = whole_number(text.substr(is_from_end ? 7 : 6)).value_or(0);
  if (day < 1 || day > 31)
    throw DataError(fmt::format(
        R"(the day in "{}" must be from 1 to 31, or from -1 to -31 to count from a month's end)",
        text));
  input.constant = static_cast<double>(day) * (is_from_end ? -1 : 1);
  return input;
}

std::optional<Input> calendar_input(const Vocabulary& words, std::string_view term) {
  const std::string text = without_blanks(term);
  std::optional<Input> input = month_term(text);
  if (text == "weekend()") input = {.kind = Input::Kind::weekend};
  for (const Cycle& cycle : cycles) {
    const std::string start = fmt::format("({}", cycle.name);
    if (text.find(start) != 3 || !text.ends_with(')') ||
        (!text.starts_with("sin") && !text.starts_with("cos")))
      continue;
    const std::string rest = text.substr(3 + start.size(), text.size() - 4 - start.size());
    std::size_t parts = rest.empty() ? 1 : 0;
    if (rest.starts_with('/')) parts = whole_number(rest.substr(1)).value_or(0);
    if (parts > 0)
      input = {.kind = text[0] == 's' ? Input::Kind::sine : Input::Kind::cosine,
               .constant = cycle.seconds / static_cast<double>(parts)};
  }
  if (!input) return input;
  if (!words.calendar)
    throw DataError(fmt::format(R"({} needs dates; name their column, as in time = "date")", term));
  input->column = *words.calendar;
  return input;
}

std::string calendar_name(const Input& input) {
  if (input.kind == Input::Kind::weekend) return "weekend()";
  if (input.kind == Input::Kind::month_day) {
    if (std::abs(input.constant) == 1) return input.constant > 0 ? "month_start()" : "month_end()";
    return input.constant == 0 ? "day()" : fmt::format("day() = {}", input.constant);
  }
  for (const Cycle& cycle : cycles) {
    const double parts = std::round(cycle.seconds / input.constant);
    if (parts < 1 || cycle.seconds / parts != input.constant) continue;
    return fmt::format("{}({}{})", input.kind == Input::Kind::sine ? "sin" : "cos", cycle.name,
                       parts > 1 ? fmt::format("/{}", parts) : "");
  }
  throw std::logic_error("a period that is no part of a cycle");
}

std::string spell(const Vocabulary& words, const Input& input, const std::string& name) {
  if (input.is_calendar()) return calendar_name(input);
  const datasets::Column& column = words.table.columns[input.column];
  const char row = input.counts_from_target && !words.is_known(input.column) ? 't' : 'n';
  const auto at = [&](std::size_t lag) {
    return lag == 0 ? fmt::format("{}[{}]", name, row) : fmt::format("{}[{}-{}]", name, row, lag);
  };
  if (input.kind == Input::Kind::change) return at(input.lag) + " - " + at(input.lag + 1);
  std::string value = input.lag == 0 && row == 'n' ? name : at(input.lag);
  if (input.kind == Input::Kind::age) return "age(" + value + ")";
  if (input.is_held) value = "last(" + value + ")";
  if (input.kind == Input::Kind::value) return value;
  const std::vector<std::string>& labels = column.spelling.labels;
  return fmt::format("{} = {}", value,
                     labels.empty() ? fmt::to_string(input.constant)
                                    : labels[static_cast<std::size_t>(input.constant)]);
}

}  // namespace

std::vector<Input> Vocabulary::read(std::size_t column, std::size_t lag) const {
  const datasets::Column& found = table.columns[column];
  if (!found.is_category()) {
    check_has_numbers(found);
    return {named({column, lag})};
  }
  std::vector<double> labels(found.spelling.labels.size());
  std::iota(labels.begin(), labels.end(), 0);
  return indicators(column, lag, labels);
}

std::vector<Input> Vocabulary::indicators(std::size_t column, std::size_t lag,
                                          const std::vector<double>& values) const {
  std::vector<Input> inputs;
  for (const double value : values)
    inputs.push_back(named({column, lag, Input::Kind::level, value}));
  if (inputs.size() == 2) inputs.erase(std::ranges::min_element(inputs, {}, &Input::name));
  return inputs;
}

std::vector<Input> Vocabulary::read(const std::string& term) const {
  if (const auto column = column_called(*this, term)) return read(*column);
  for (const auto parse : {calendar_input, change_term, level_term, age_term}) {
    if (const auto input = parse(*this, term)) return {named(*input)};
  }
  std::optional<Input> whole = lagged_column(*this, term);
  if (!whole) whole = held_column(*this, term, "last(");
  if (whole) {
    std::vector<Input> inputs = read(whole->column, whole->lag);
    for (Input& input : inputs) {
      input.counts_from_target = whole->counts_from_target;
      input.is_held = whole->is_held;
      input = named(input);
    }
    return inputs;
  }
  // An unknown column throws here, with the nearest name.
  const std::size_t named_column = table.find(term.substr(0, term.find("[n")), subject);
  throw DataError(fmt::format(R"(cannot read "{0}" as an input; a lag is written {1}[n-1])", term,
                              table.columns[named_column].name));
}

Input Vocabulary::named(Input input) const {
  const datasets::Column& column = table.columns[input.column];
  if (is_known(input.column) && !input.is_calendar()) input.counts_from_target = true;
  input.name = spell(*this, input, column.name);
  input.is_complex = column.is_complex();
  if (input.is_complex && input.kind == Input::Kind::level)
    throw DataError(fmt::format("{} is complex, so it has no labels to compare with", column.name));
  return input;
}

std::string Vocabulary::write(const Input& input) const {
  std::string term = named(input).name;
  try {
    if (const auto again = read(term); again.size() == 1 && again[0].is_like(input)) return term;
  } catch (const DataError&) {
    // Its name is not its own.
  }
  return spell(*this, input, std::to_string(input.column + 1));
}

}  // namespace kafbench::pipeline
