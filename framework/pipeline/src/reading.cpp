// The numbers that a layout takes from a table.
#include <algorithm>
#include <cmath>
#include <pipeline/holds.hpp>
#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

namespace {

// The row that stands for `at` in the sample at `row`. It is never one that is not yet known.
std::size_t by_local_clock(const Layout& layout, const datasets::Table& table, std::size_t row,
                           const Input& input, std::size_t at) {
  const LocalLags& lags = layout.local_lags.value_or(LocalLags());
  const auto zone = [&](std::size_t of) {
    return table.columns[lags.time_column + 1].values[of] -
           table.columns[lags.time_column].values[of];
  };
  const std::size_t target = layout.target_row(row);
  const double steps = std::round((zone(target) - zone(at)) / lags.step);
  if (steps == 0 || !(std::abs(steps) <= static_cast<double>(lags.most_rows()))) return at;
  const std::size_t moved = at + static_cast<std::ptrdiff_t>(steps) * layout.series;
  const bool is_known =
      moved <= row && (!layout.is_target(input.column) || moved + layout.rows_ahead() <= target);
  return is_known && moved >= layout.start_of(row) ? moved : at;
}

// Its cell in this row, or for one that is held, the newest that has a value.
double cell_of(const Layout& layout, const datasets::Table& table, const Input& input,
               std::size_t at, bool is_imaginary) {
  const std::vector<double>& column = table[{input.column, is_imaginary}];
  if (!input.is_held) return column[at];
  const std::uint32_t age = age_at(table.columns[input.column], layout, at);
  return age == no_age ? datasets::no_value : column[at - std::min(at, age * layout.series)];
}

}  // namespace

double Layout::read(const datasets::Table& table, std::size_t row, const Input& input,
                    std::size_t back, bool is_imaginary) const {
  if (is_imaginary && (input.kind == Input::Kind::age || table[{input.column, true}].empty()))
    return 0;
  const auto start = static_cast<std::ptrdiff_t>(start_of(row));
  const std::ptrdiff_t rows_back = distance(input) + static_cast<std::ptrdiff_t>(back);
  const std::ptrdiff_t wanted = static_cast<std::ptrdiff_t>(target_row(row)) -
                                rows_back * static_cast<std::ptrdiff_t>(series);
  if (wanted < start && given == 0) return 0;
  std::size_t at = wanted < start ? start + row % series : wanted;
  if (input.kind == Input::Kind::age) {
    const std::uint32_t age = age_at(table.columns[input.column], *this, at);
    const std::ptrdiff_t wait = distance(input) - static_cast<std::ptrdiff_t>(input.lag) -
                                (input.counts_from_target ? 0 : horizon);
    return age == no_age ? datasets::no_value : static_cast<double>(age + wait);
  }
  if (follows_clock(input)) at = by_local_clock(*this, table, row, input, at);
  const double value = cell_of(*this, table, input, at, is_imaginary);
  if (input.kind == Input::Kind::value && difference != Difference::all) return value;
  if (input.is_calendar()) return calendar_term(input, value);
  if (input.kind != Input::Kind::level)
    return value -
           cell_of(*this, table, input, at < start + series ? at : at - series, is_imaginary);
  return std::isnan(value) ? value : static_cast<double>(value == input.constant);
}

// Most lags are plain values inside the table, and those are only copied.
void Layout::read_lags(const datasets::Table& table, std::size_t row, const Input& input,
                       std::size_t count, double* numbers) const {
  const bool may_copy = difference != Difference::all && !local_lags &&
                        input.kind == Input::Kind::value && !input.is_held &&
                        !input.counts_from_target;
  const std::size_t width = parts(input);
  const std::size_t room = row - start_of(row);
  std::size_t inside = count;
  if ((input.lag + count - 1) * series > room)
    inside = room / series + 1 - std::min(room / series + 1, input.lag);
  for (std::size_t part = 0; part < width; ++part) {
    const std::vector<double>& column = table[{input.column, part > 0}];
    std::size_t back = 0;
    for (const std::size_t end = may_copy && !column.empty() ? inside : 0; back < end; ++back)
      numbers[back * width + part] = column[row - (input.lag + back) * series];
    for (; back < count; ++back)
      numbers[back * width + part] = read(table, row, input, back, part > 0);
  }
}

void Layout::read_all(const datasets::Table& table, std::size_t row, double* numbers) const {
  const bool has_single_cells =
      embedding == 1 && difference != Difference::all && !local_lags && !is_complex;
  for (const Input& input : inputs) {
    // A deployed model reads one sample at a time, and most of its inputs are simply cells.
    if (has_single_cells && input.kind == Input::Kind::value && !input.is_held &&
        !input.counts_from_target && !input.is_complex &&
        start_of(row) + input.lag * series <= row) {
      *numbers++ = table.columns[input.column].values[row - input.lag * series];
      continue;
    }
    read_lags(table, row, input, embedding, numbers);
    numbers += embedding * parts(input);
  }
}

std::optional<double> Layout::base(const datasets::Table& table, std::size_t row,
                                   datasets::Lane target) const {
  if (!is_differenced()) return 0;
  if (!has_past(target_row(row))) return std::nullopt;
  return table.at(target, target_row(row) - rows_ahead());
}

bool Layout::has_inputs(const datasets::Table& table, std::size_t row) const {
  for (const Input& input : inputs) {
    for (std::size_t back = 0; back < embedding; ++back) {
      if (std::isnan(read(table, row, input, back))) return false;
    }
  }
  return true;
}

}  // namespace kafbench::pipeline
