#include <algorithm>
#include <base/names.hpp>
#include <cmath>
#include <datasets/limits.hpp>
#include <pipeline/columns.hpp>

namespace kafbench::pipeline {
namespace {

// The share of its steps that pass a test.
double share_of_steps(const datasets::Column& column, const auto& test) {
  double passed = 0;
  double all = 0;
  for (std::size_t row = 1; row < column.values.size(); ++row) {
    const double step = column.values[row] - column.values[row - 1];
    all += std::isnan(step) ? 0 : 1;
    passed += !std::isnan(step) && test(step) ? 1 : 0;
  }
  return passed / all;
}

// It only ever moves on to values that no model has seen.
bool is_counter(const datasets::Column& column) {
  if (is_called(column, {"index", "id", "unnamed:0"}) || names_a_time(column)) return true;
  const std::vector<double>& values = column.values;
  const double first = values.size() > 2 ? values[2] - values[1] : 0;
  return runs_one_way(column) && share_of_steps(column, [&](double step) {
                                   return std::abs(step - first) < 0.01 * std::abs(first);
                                 }) > 0.9;
}

}  // namespace

bool is_called(const datasets::Column& column, std::initializer_list<std::string_view> names) {
  std::string name =
      base::lower_case(base::trim(column.name.substr(0, column.name.find_first_of("(["))));
  for (const char* unit : {"_s", "_ms", "_sec", "_utc"}) {
    if (name.ends_with(unit)) name.erase(name.rfind('_'));
  }
  std::erase_if(name, [](char c) { return c == '_' || c == ' '; });
  return !column.is_unnamed && std::ranges::count(names, name) > 0;
}

bool names_a_time(const datasets::Column& column) {
  return is_called(column, {"date", "time", "datetime", "timestamp", "unixtime", "epoch"});
}

bool runs_one_way(const datasets::Column& column) {
  return share_of_steps(column, [](double step) { return step > 0; }) == 1 ||
         share_of_steps(column, [](double step) { return step < 0; }) == 1;
}

std::string objection_to(const datasets::Column& column, const datasets::Column& target) {
  using datasets::Content;
  const Content kind = column.spelling.kind;
  if (kind == Content::dates || kind == Content::times_of_day) return "hold other times";
  if (kind == Content::prose || column.spelling.labels.size() > datasets::limits::few_labels)
    return "hold too many different texts";
  if (column.is_unnamed || (kind == Content::numbers && column.has_numbers && is_counter(column)))
    return "only count or label the rows";
  std::ptrdiff_t lead = 0;
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    if (!std::isnan(target.values[row])) lead += std::isnan(column.values[row]) ? -1 : 1;
  }
  return std::string(lead > 0 ? "" : mostly_empty);
}

}  // namespace kafbench::pipeline
