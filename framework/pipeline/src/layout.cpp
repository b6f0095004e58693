#include <cmath>
#include <numbers>
#include <pipeline/layout.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

double calendar_term(const Input& input, double time) {
  if (std::isnan(time)) return time;
  if (input.kind == Input::Kind::weekend) return datasets::weekday_of(time) >= 5 ? 1 : 0;
  const double angle = 2 * std::numbers::pi * std::fmod(time, input.constant) / input.constant;
  // What should be 0 must be so exactly, or standardising would magnify its rounding.
  return std::round(1e9 * (input.kind == Input::Kind::sine ? std::sin(angle) : std::cos(angle))) /
         1e9;
}

bool follows_clock(const Layout& layout, const Input& input) {
  return layout.local_lags && !input.is_calendar() &&
         layout.local_lags->moves(input.lag + layout.horizon);
}

// The row that stands for `at` in the sample at `row`. It is never later than that.
std::size_t by_local_clock(const Layout& layout, const datasets::Table& table, std::size_t row,
                           std::size_t at) {
  const LocalLags& lags = layout.local_lags.value_or(LocalLags());
  const auto zone = [&](std::size_t of) {
    return table.columns[lags.time_column + 1].values[of] -
           table.columns[lags.time_column].values[of];
  };
  const double steps = std::round((zone(layout.target_row(row)) - zone(at)) / lags.step);
  if (!(std::abs(steps) <= static_cast<double>(lags.most_rows()))) return at;
  const std::size_t moved = at + static_cast<std::ptrdiff_t>(steps) * layout.series;
  return moved <= row && moved >= layout.start_of(row) ? moved : at;
}

// Of the inputs up to this kind.
std::vector<std::size_t> target_and_columns(const Layout& layout, Input::Kind last) {
  std::set<std::size_t> others;
  for (const Input& input : layout.inputs) {
    if (input.kind <= last && !layout.is_target(input.column)) others.insert(input.column);
  }
  std::vector<std::size_t> all = layout.target_columns();
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

Cells cells_of(const Layout& layout, const Input& input) {
  const bool is_change = input.kind == Input::Kind::change ||
                         (input.kind == Input::Kind::value && layout.difference == Difference::all);
  const std::size_t nearest = input.lag + (input.is_calendar() ? 0 : layout.horizon);
  return {input.column, nearest, nearest + layout.embedding - (is_change ? 0 : 1)};
}

// Whether the inputs of the sample at each row may need a missing value. Elsewhere its lags, which
// can be thousands, need not be read.
std::vector<bool> rows_near_gaps(const datasets::Table& table, const Layout& layout) {
  const bool are_signals = std::ranges::all_of(
      layout.inputs, [&](const Input& input) { return layout.is_signal(input); });
  std::vector<bool> is_near(table.rows(), !are_signals);
  const std::vector<std::size_t> columns = layout.columns();
  const std::size_t reach = (layout.reach() + 1) * layout.series;
  for (const std::size_t column : std::set(columns.begin(), columns.end())) {
    const std::vector<double>& values = table.columns[column].values;
    for (std::size_t row = 0, end = 0; row < values.size(); ++row) {
      if (std::isnan(values[row])) end = row + reach + 1;
      if (row < end) is_near[row] = true;
    }
  }
  return is_near;
}

}  // namespace

std::vector<std::size_t> Layout::columns() const {
  std::vector<std::size_t> all;
  for (const Input& input : inputs) all.push_back(input.column);
  return all;
}

std::vector<std::size_t> Layout::measured_columns() const {
  return target_and_columns(*this, Input::Kind::change);
}

std::vector<std::size_t> Layout::screened_columns() const {
  return target_and_columns(*this, Input::Kind::level);
}

std::vector<datasets::Lane> Layout::lanes_of(std::span<const std::size_t> columns) const {
  std::set<std::size_t> complex;
  for (const Input& input : inputs) {
    if (input.is_complex) complex.insert(input.column);
  }
  for (const Target& target : targets) {
    if (target.is_complex) complex.insert(target.column);
  }
  std::vector<datasets::Lane> lanes;
  for (const std::size_t column : columns) {
    lanes.push_back({column});
    if (complex.contains(column)) lanes.push_back({column, true});
  }
  return lanes;
}

std::size_t Layout::target_lanes() const {
  return targets.size() + std::ranges::count(targets, true, &Target::is_complex);
}

std::vector<Slot> Layout::slots() const {
  std::vector<Slot> all;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    for (std::size_t back = 0; back < embedding; ++back) {
      for (std::size_t part = 0; part < parts(inputs[i]); ++part)
        all.push_back({i, back, part > 0});
    }
  }
  return all;
}

std::vector<Output> Layout::outputs() const {
  std::vector<Output> all;
  for (std::size_t k = 0; k < targets.size(); ++k) {
    for (std::size_t part = 0; part < parts(targets[k]); ++part)
      all.push_back({k, {targets[k].column, part > 0}});
  }
  return all;
}

std::size_t Layout::dimension() const {
  std::size_t numbers = 0;
  for (const Input& input : inputs) numbers += parts(input);
  return numbers * embedding;
}

std::vector<std::size_t> Layout::first_slots() const {
  std::vector<std::size_t> firsts{0};
  for (const Input& input : inputs) firsts.push_back(firsts.back() + parts(input) * embedding);
  return firsts;
}

std::vector<std::size_t> Layout::target_columns() const {
  std::vector<std::size_t> all;
  for (const Target& target : targets) all.push_back(target.column);
  return all;
}

bool Layout::has_complex_input() const { return std::ranges::any_of(inputs, &Input::is_complex); }

bool Layout::has_complex_target() const {
  return std::ranges::any_of(targets, &Target::is_complex);
}

bool Layout::is_signal(const Input& input) const {
  return !input.is_calendar() && !follows_clock(*this, input);
}

bool Layout::is_delay_line() const {
  if (inputs.empty() || (inputs.size() > 1 && embedding > 1)) return false;
  Input next = inputs[0];
  return std::ranges::all_of(inputs, [&](const Input& input) {
    const bool fits = is_signal(input) && input.is_like(next) && input.weight == next.weight;
    ++next.lag;
    return fits;
  });
}

bool Layout::has_truth() const {
  return std::ranges::any_of(targets,
                             [](const Target& target) { return target.truth.has_value(); });
}

bool Layout::is_target(std::size_t column) const {
  return std::ranges::count(targets, column, &Target::column) > 0;
}

bool Layout::is_truth(std::size_t column) const {
  return std::ranges::any_of(targets, [&](const Target& target) { return target.truth == column; });
}

bool Layout::has_targets(const datasets::Table& table, std::size_t row) const {
  return std::ranges::none_of(targets, [&](const Target& target) {
    return std::isnan(table.columns[target.column].values[row]);
  });
}

bool Layout::target_is_input() const {
  return std::ranges::any_of(inputs, [&](const Input& input) { return is_target(input.column); });
}

std::size_t Layout::reach() const {
  std::size_t most = 0;
  for (const Input& input : inputs) most = std::max(most, input.reach());
  const std::ptrdiff_t for_target =
      difference == Difference::target ? std::max<std::ptrdiff_t>(1 - horizon, 0) : 0;
  return std::max<std::size_t>(most + embedding - 1, for_target);
}

std::size_t Layout::span() const {
  return reach() + static_cast<std::size_t>(std::abs(horizon)) +
         (difference == Difference::all ? 1 : 0);
}

double Layout::read(const datasets::Table& table, std::size_t row, const Input& input,
                    std::size_t back, bool is_imaginary) const {
  const std::vector<double>& column = table[{input.column, is_imaginary}];
  if (is_imaginary && column.empty()) return 0;
  const std::size_t newest = input.is_calendar() ? target_row(row) : row;
  const std::size_t distance = (input.lag + back) * series;
  const std::size_t start = start_of(row);
  if (start + distance > newest) return 0;
  const std::size_t at = follows_clock(*this, input)
                             ? by_local_clock(*this, table, row, newest - distance)
                             : newest - distance;
  const double value = column[at];
  if (input.kind == Input::Kind::value && difference != Difference::all) return value;
  if (input.is_calendar()) return calendar_term(input, value);
  if (input.kind != Input::Kind::level)
    return value - column[at < start + series ? at : at - series];
  return std::isnan(value) ? value : static_cast<double>(value == input.constant);
}

// Most lags are plain values inside the table, and those are only copied.
void Layout::read_lags(const datasets::Table& table, std::size_t row, const Input& input,
                       std::size_t count, double* numbers) const {
  const bool may_copy =
      difference != Difference::all && !local_lags && input.kind == Input::Kind::value;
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
  for (const Input& input : inputs) {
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

std::vector<Cells> Layout::needs(bool inputs_may_be_missing) const {
  std::vector<Cells> all;
  for (const Target& target : targets) {
    if (is_differenced()) all.push_back({target.column, steps_ahead(), steps_ahead()});
  }
  if (inputs_may_be_missing) return all;
  for (const Input& input : inputs) {
    if (!follows_clock(*this, input)) all.push_back(cells_of(*this, input));
  }
  return all;
}

std::vector<Cells> Layout::cells() const {
  std::vector<Cells> all = needs(true);
  for (const Target& target : targets) all.push_back({target.column});
  for (const Input& input : inputs) {
    Cells& own = all.emplace_back(cells_of(*this, input));
    const std::size_t leeway =
        local_lags && follows_clock(*this, input) ? local_lags->most_rows() : 0;
    own = {own.column, own.nearest - leeway, own.furthest + leeway};
  }
  return all;
}

Rows rows_from(std::size_t first, const datasets::Table& table, const Layout& layout) {
  Rows rows;
  const std::size_t end = table.rows();
  rows.reserve(end);
  for (std::size_t row = first; layout.last_row(row) < end; ++row)
    rows.push_back(static_cast<std::uint32_t>(row));
  return rows;
}

void drop_incomplete(Rows& rows, const datasets::Table& table, const Layout& layout,
                     bool inputs_may_be_missing) {
  const auto has_gaps = [&](std::size_t column) {
    return std::ranges::any_of(table.columns[column].values,
                               [](double value) { return std::isnan(value); });
  };
  if (std::ranges::none_of(layout.targets, has_gaps, &Target::column) &&
      std::ranges::none_of(layout.targets, has_gaps, &Target::scored) &&
      std::ranges::none_of(layout.inputs, has_gaps, &Input::column))
    return;
  const std::vector<bool> is_near_gap = rows_near_gaps(table, layout);
  std::erase_if(rows, [&](std::size_t row) {
    const auto is_missing = [&](const Target& target) {
      return std::isnan(table.columns[target.column].values[layout.target_row(row)]) ||
             std::isnan(table.columns[target.scored()].values[layout.target_row(row)]) ||
             std::isnan(layout.base(table, row, {target.column}).value_or(0));
    };
    return std::ranges::any_of(layout.targets, is_missing) ||
           (!inputs_may_be_missing && is_near_gap[row] && !layout.has_inputs(table, row));
  });
}

}  // namespace kafbench::pipeline
