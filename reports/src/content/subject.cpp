#include "subject.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kafbench::reports {

Subject::Subject(const results::Results& all, const results::Dataset& one, const Legend& keys)
    : results(all),
      dataset(one),
      legend(keys),
      placings(results::place(one)),
      variance(results::target_variance(one)) {}

const results::Placing& Subject::placing_of(const results::Entry& entry) const {
  return placings.of(entry);
}

std::string Subject::level_name() const { return variance > 0 ? "NMSE (dB)" : "MSE (dB)"; }

double Subject::level(const results::Summary& summary) const {
  return summary.nmse_db.value_or(summary.mse_db.value_or(std::nan("")));
}

std::string Subject::error_name() const {
  return dataset.presentation.is_normalised && variance > 0 ? "NMSE" : "MSE";
}

double Subject::error_db(double mse) const {
  return results::level_db(mse, dataset.presentation.is_normalised ? variance : 0);
}

double Subject::error_db(const results::Summary& summary) const {
  return dataset.presentation.is_normalised ? level(summary)
                                            : summary.mse_db.value_or(std::nan(""));
}

// A run can blow up and still be finite. Here that is 20 dB worse than both the best and the mean.
bool Subject::is_on_scale(const results::Placing& row) const {
  if (row.summary.is_ok() && !row.summary.rmse) return true;  // it has only a weight error
  return level(row.summary) <= std::fmax(level(placings.rows.front().summary), 0.0) + 20;
}

double Subject::accuracy(const results::Placing& row) const {
  return is_by_rmse() ? level(row.summary) : row.score.value_or(std::nan(""));
}

std::string Subject::accuracy_name() const {
  return is_by_rmse() ? level_name() : measure_label(dataset, measure());
}

std::string Subject::accuracy_text(const results::Placing& row) const {
  return is_by_rmse() ? decibels(accuracy(row)) + " dB" : score_phrase(measure(), row.score);
}

bool Subject::has_accuracy(const results::Placing& row) const {
  return row.score && (measure().counts_errors() || is_on_scale(row));
}

Table::Row Subject::row_for(const results::Entry& entry) const {
  return {.cells = {cell(entry.label)}, .series = series_of(entry)};
}

Plot::Axis axis_around(std::string title, const std::vector<double>& values, bool logarithmic,
                       double margin) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double value : values) {
    const double position = logarithmic ? std::log10(value) : value;
    if (!std::isfinite(position)) continue;
    low = std::min(low, position);
    high = std::max(high, position);
  }
  if (low > high) low = high = 0;
  const double size = std::max(std::abs(low), std::abs(high));
  const bool is_flat = high - low <= 1e-13 * size;
  const double room =
      is_flat ? (logarithmic || size == 0 ? 0.5 : 0.1 * size) : margin * (high - low);
  const auto value = [&](double position) {
    return logarithmic ? std::pow(10, position) : position;
  };
  return {std::move(title), value(low - room), value(high + room), logarithmic};
}

void add_front(std::vector<Plot::Tag> front, Plot& plot) {
  std::ranges::sort(front, {}, [](const Plot::Tag& ringed) { return ringed.point.x; });
  std::vector<Trace> traces{{Trace::Style::front, "Pareto front"}};
  for (const auto& [point, series] : front) {
    std::vector<Point>& steps = traces[0].points;
    if (!steps.empty()) steps.push_back({point.x, steps.back().y});
    steps.push_back({point.x, point.y});
    traces.push_back({Trace::Style::rings, "Pareto front", series, {point}});
  }
  plot.traces.insert(plot.traces.begin(), traces.begin(), traces.end());
}

std::string numbered_id(const std::string& id, std::size_t output) {
  return output == 0 ? id : fmt::format("{}-{}", id, output + 1);
}

std::string first_outputs_caption(const results::Dataset& dataset, std::size_t charted) {
  if (charted >= dataset.outputs.size()) return "";
  return fmt::format(" The first {} of the {} outputs are drawn.", charted, dataset.outputs.size());
}

std::vector<double> coordinates(const std::vector<Trace>& traces, double Point::*coordinate) {
  std::vector<double> values;
  for (const Trace& trace : traces) {
    for (const Point& point : trace.points) values.push_back(point.*coordinate);
  }
  return values;
}

}  // namespace kafbench::reports
