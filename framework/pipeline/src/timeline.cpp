#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <pipeline/timeline.hpp>

namespace kafbench::pipeline {

std::function<std::string(double)> time_writer_for(std::span<const double> times,
                                                   bool has_calendar) {
  if (!has_calendar) return [](double time) { return fmt::to_string(time); };
  const bool with_time_of_day = std::ranges::any_of(
      times, [](double time) { return std::abs(std::fmod(time, datasets::seconds_in_a_day)) > 0; });
  return [=](double time) { return datasets::format_time(time, with_time_of_day); };
}

void Timeline::count_rows_from(std::size_t first, std::size_t rows) {
  if (first == 0) return;
  if (file_rows.empty()) {
    file_rows.resize(rows);
    std::iota(file_rows.begin(), file_rows.end(), 0);
  }
  for (std::uint32_t& row : file_rows) {
    if (row != no_row) row += static_cast<std::uint32_t>(first);
  }
}

Rows Timeline::rows_in_order() const {
  Rows rows = order;
  const std::size_t end = file_rows.empty() ? table->rows() : file_rows.size();
  if (order.empty()) rows.reserve(end);
  for (std::uint32_t row = 0; order.empty() && row < end; ++row) {
    if (file_row(row) != no_row) rows.push_back(row);
  }
  return rows;
}

std::string series_name(double key, const std::vector<std::string>& labels) {
  const bool is_label = key >= 0 && key < static_cast<double>(labels.size());
  return (is_label ? labels[static_cast<std::size_t>(key)] : fmt::to_string(key)) + '\n';
}

std::optional<LocalLags> Timeline::local_lags() const {
  const double step = ordering.cadence.seconds();
  if (!local_column || !ordering.has_steps() || !ordering.cadence.is_regular || step < 1 ||
      step > 3600)
    return std::nullopt;
  return LocalLags{*local_column - 1, step};
}

std::span<const double> Timeline::times() const {
  if (!time_column) return {};
  return table->columns[*time_column].values;
}

std::function<std::string(double)> Timeline::time_writer() const {
  return time_writer_for(times(), has_calendar());
}

std::string Timeline::series_of(std::size_t row) const {
  // A series that only the test set has is blank until then.
  if (file_row(row) == no_row && row < test_start) row = test_start + row % series;
  std::string name;
  for (const std::size_t key : ordering.group) {
    const datasets::Column& column = table->columns[key];
    name += (name.empty() ? "" : " ") + series_name(column.values[row], column.spelling.labels);
    name.pop_back();
  }
  return name;
}

std::string Timeline::name_of(std::size_t row) const {
  std::string facts = series_of(row);
  if (time_column) {
    const double time = table->columns[local_column.value_or(*time_column)].values[row];
    facts += (facts.empty() ? "" : ", ") + time_writer()(time);
  }
  return fmt::format("row {}{}{}", file_row(row),
                     test_start > 0 && row >= test_start ? " of the test set" : "",
                     facts.empty() ? "" : " (" + facts + ")");
}

}  // namespace kafbench::pipeline
