#include <map>
#include <pipeline/stacking.hpp>

namespace kafbench::pipeline {
namespace {

// Each series has a row among the first of the table.
std::vector<std::string> names_of_series(const Timeline& line, const datasets::Table& table) {
  std::vector<std::string> names(line.series);
  for (std::size_t row = 0; row < names.size(); ++row) {
    for (const std::size_t key : line.ordering.group)
      names[row] += series_name(table.columns[key].values[row], table.columns[key].spelling.labels);
  }
  return names;
}

}  // namespace

Stacking::Stacking(const Timeline& training_line, const datasets::Table& training,
                   const Timeline& test_line, const datasets::Table& test)
    : training_{.rows = training.rows()}, test_{.rows = test.rows()} {
  const std::vector<std::string> trained = names_of_series(training_line, training);
  const std::vector<std::string> tested = names_of_series(test_line, test);
  std::map<std::string, std::size_t> places;
  for (const auto* names : {&trained, &tested}) {
    for (const std::string& name : *names) places[name] = 0;
  }
  series_ = 0;
  for (auto& named : places) named.second = series_++;
  for (const std::string& name : trained) training_.places.push_back(places[name]);
  for (const std::string& name : tested) test_.places.push_back(places[name]);
  test_.start = training_.rows / trained.size() * series_;
  rows_ = test_.start + test_.rows / tested.size() * series_;
}

datasets::Table Stacking::stack(const datasets::Table& training,
                                const datasets::Table& test) const {
  datasets::check_shape(rows_, training.columns.size(), "with its test set");
  datasets::Table stacked = training;
  for (std::size_t i = 0; i < stacked.columns.size(); ++i) {
    datasets::Column& column = stacked.columns[i];
    if (column.values.empty()) continue;
    datasets::Column below = test.columns[i];
    if (column.spelling.kind == datasets::Content::labels) renumber_labels(below, column.spelling);
    const auto stack_lane = [&](std::vector<double>& upper, std::vector<double>& lower) {
      std::vector<double> values(rows_, datasets::no_value);
      upper.resize(column.values.size());
      lower.resize(below.values.size());
      for (std::size_t row = 0; row < upper.size(); ++row)
        values[stacked_row(training_, row)] = upper[row];
      for (std::size_t row = 0; row < lower.size(); ++row)
        values[stacked_row(test_, row)] = lower[row];
      upper = std::move(values);
    };
    if (column.is_complex() || below.is_complex()) stack_lane(column.imaginary, below.imaginary);
    if (!column.zones.empty() || !below.zones.empty()) stack_lane(column.zones, below.zones);
    stack_lane(column.values, below.values);
  }
  return stacked;
}

Timeline Stacking::join(const Timeline& training, const Timeline& test) const {
  Timeline line = training;
  line.series = series_;
  line.test_start = test_.start;
  line.file_rows.assign(rows_, Timeline::no_row);
  line.order.clear();
  for (const auto& [side, own] : {std::pair(&training_, &training), std::pair(&test_, &test)}) {
    for (std::size_t row = 0; row < side->rows; ++row)
      line.file_rows[stacked_row(*side, row)] = static_cast<std::uint32_t>(own->file_row(row));
    for (const std::size_t row : own->order)
      line.order.push_back(static_cast<std::uint32_t>(stacked_row(*side, row)));
  }
  line.widest_span = std::min(training.widest_span, test.widest_span);
  if (test.ordering.has_repeats && !training.ordering.has_repeats) {
    line.ordering.has_repeats = true;
    line.repeats = "in the test set, " + test.repeats;
  }
  return line;
}

}  // namespace kafbench::pipeline
