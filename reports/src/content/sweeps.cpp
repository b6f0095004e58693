// A score against a setting, with a line for each algorithm. The setting is the dataset's, such as
// its SNR, or an algorithm's own.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <results/experiments.hpp>
#include <set>

#include "lines.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;
using results::Placing;

// What a chart of a sweep shows: a measure, or the ERLE. The RMSE is shown as the suite's error.
struct Quantity {
  const results::Measure* measure;  // null for the ERLE

  [[nodiscard]] bool is_error() const { return measure == &results::default_measure(); }
  [[nodiscard]] bool is_rate() const { return measure != nullptr && measure->counts_errors(); }
  // The suite chooses whether a power is shown in decibels.
  [[nodiscard]] bool is_power() const {
    return is_error() || (measure != nullptr && measure->is_in_decibels());
  }
  [[nodiscard]] bool is_in_decibels(const Subject& subject) const {
    return measure == nullptr || (is_power() && subject.dataset.presentation.in_decibels);
  }

  [[nodiscard]] std::string id() const {
    if (measure == nullptr || is_error()) return is_error() ? "sweep" : "erle";
    std::string words = measure->traits.figure;
    std::ranges::replace(words, '_', '-');
    return words;
  }
  [[nodiscard]] std::string name(const Subject& subject) const {
    if (measure == nullptr || is_error()) return is_error() ? subject.error_name() : "ERLE";
    const std::string label = measure->traits.label;
    return is_rate() ? capitalised(measure->traits.noun) : label.substr(0, label.find(" (dB)"));
  }
};

// The one that ranks comes first, unless that is the RMSE and there is an error rate.
std::vector<Quantity> quantities_of(const Subject& subject) {
  std::vector<Quantity> all;
  for (const results::Measure* measure : results::all_measures()) {
    if (measure == &subject.measure() || measure == &results::default_measure() ||
        measure->traits.source != results::Measure::Source::predictions)
      all.push_back({measure});
  }
  std::stable_partition(all.begin(), all.end(), [&](const Quantity& one) {
    return subject.is_by_rmse() ? one.is_rate() : one.measure == &subject.measure();
  });
  all.push_back({nullptr});
  return all;
}

std::optional<double> figure_of(const Subject& subject, const Placing& row, Quantity measure) {
  if (measure.measure == nullptr)
    return subject.dataset.presentation.shows_erle ? row.summary.erle_db : std::nullopt;
  if (!measure.is_error()) return measure.measure->score(*row.entry);
  return row.summary.rmse ? std::optional(subject.error_db(row.summary)) : std::nullopt;
}

std::string figure_words(const Subject& subject, double figure, Quantity measure) {
  if (measure.is_in_decibels(subject)) return decibels(figure);
  return measure.is_power() ? significant(std::pow(10, figure / 10), 4)
                            : score_text(*measure.measure, figure);
}

// Logarithmic if that spaces the values more evenly, as it does 0.01, 0.1 and 1.
Plot::Axis setting_axis(const std::string& name, const std::vector<Trace>& traces) {
  const std::vector<double> all = coordinates(traces, &Point::x);
  const std::set<double> distinct(all.begin(), all.end());
  const std::vector<double> values(distinct.begin(), distinct.end());
  const double low = values.front();
  const double high = values.back();
  const double middle = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  return axis_around(
      name, values,
      low > 0 && high >= 8 * low && middle < (std::sqrt(low * high) + (low + high) / 2) / 2);
}

// One algorithm at one value.
struct Stop {
  double value;
  const Subject* subject;
  const Placing* row;
};

struct Route {
  std::string label;
  Trace::Style style;
  std::vector<Stop> stops;
};

// Sets the y axis to hold the healthy scores, and puts the others on its edge.
void mark_beyond(const std::vector<Route>& routes, Quantity measure, Plot& plot) {
  std::vector<double> healthy;
  for (const Route& route : routes) {
    for (const auto& [value, subject, row] : route.stops) {
      if (measure.is_rate() || subject->is_on_scale(*row))
        healthy.push_back(figure_of(*subject, *row, measure).value_or(std::nan("")));
    }
  }
  const bool has_zero = measure.is_rate() && std::ranges::count(healthy, 0.0) > 0;
  if (has_zero) {
    const results::ResolvedProtocol& protocol = routes[0].stops[0].subject->dataset.protocol;
    healthy.push_back(0.5 /
                      static_cast<double>(protocol.runs * (protocol.samples - protocol.unscored)));
    plot.caption += " A point without any error stands on the bottom edge.";
  }
  plot.y = axis_around("", healthy, measure.is_rate(), 0.06);
  std::vector<Trace> marks;
  for (std::size_t i = 0; i < routes.size(); ++i) {
    Trace& trace = plot.traces[i];
    for (std::size_t k = 0; k < trace.points.size(); ++k) {
      Point& point = trace.points[k];
      const std::string& problem = routes[i].stops[k].row->summary.problem;
      if (!problem.empty())
        marks.push_back(
            {Trace::Style::stopped, trace.label, trace.series, {{point.x, plot.y.high, problem}}});
      if (point.y > plot.y.high)
        marks.push_back({Trace::Style::off_scale,
                         trace.label,
                         trace.series,
                         {{point.x, plot.y.high, point.note}}});
      if (point.y < plot.y.low) point.y = plot.y.low;
    }
  }
  if (!marks.empty())
    plot.caption +=
        " On the top edge, a cross diverged or failed, and a hollow triangle is off the scale.";
  plot.traces.insert(plot.traces.end(), marks.begin(), marks.end());
}

// It has no traces if no algorithm has that measure.
Plot route_plot(std::vector<Route> routes, const std::string& setting, Quantity measure) {
  std::erase_if(routes, [&](const Route& route) {
    return std::ranges::none_of(route.stops, [&](const Stop& stop) {
      return figure_of(*stop.subject, *stop.row, measure) ||
             (measure.is_error() && !stop.row->summary.is_ok());
    });
  });
  if (routes.empty()) return {};
  const Subject& first = *routes[0].stops[0].subject;
  const std::string name = measure.name(first);
  Plot plot{
      .id = measure.id(), .caption = fmt::format("{} against {}.", name, setting), .height = 360};
  plot.shows_measure = !first.is_by_rmse() && measure.measure == &first.measure();
  for (Route& route : routes) {
    std::ranges::sort(route.stops, {}, &Stop::value);
    Trace& trace = plot.traces.emplace_back(
        Trace{route.style, route.label, first.series_of(*route.stops[0].row->entry)});
    for (const auto& [value, subject, row] : route.stops) {
      const auto figure = figure_of(*subject, *row, measure);
      trace.points.push_back({value, figure.value_or(std::nan("")),
                              figure ? fmt::format("{} = {}, {} {}", setting, value, name,
                                                   figure_words(*subject, *figure, measure))
                                     : ""});
    }
  }
  plot.x = setting_axis(setting, plot.traces);
  mark_beyond(routes, measure, plot);
  plot.y.title = measure.measure == nullptr ? name + " (dB)" : name;
  if (measure.is_power()) use_chosen_scale(first, plot);
  return plot;
}

std::vector<Route> routes_over_datasets(const std::vector<Subject>& subjects) {
  std::vector<Route> routes;
  for (const Subject& subject : subjects) {
    for (const Entry& entry : subject.dataset.entries) {
      auto route = std::ranges::find(routes, entry.label, &Route::label);
      if (route == routes.end())
        route = routes.insert(
            route, {entry.label, leads_its_series(subject, entry) ? Trace::Style::joined_dots
                                                                  : Trace::Style::faint_line});
      route->stops.push_back({subject.dataset.sweep.value_or(results::DatasetSweep{}).value,
                              &subject, &subject.placing_of(entry)});
    }
  }
  return routes;
}

Table route_table(const std::vector<Subject>& subjects, const std::vector<Route>& routes,
                  const std::string& setting, Quantity measure) {
  const bool ranks = measure.measure == &subjects[0].measure();
  Table table{.id = measure.id() + "-table",
              .caption = fmt::format(
                  "{}{} at each {}.{}", measure.name(subjects[0]),
                  measure.is_in_decibels(subjects[0]) ? " in dB" : "", setting,
                  ranks ? fmt::format(" Bold figures have the best {} there, or are tied with it.",
                                      measure.measure->traits.noun)
                        : ""),
              .columns = {{"Algorithm", Table::Column::Kind::name}}};
  for (const Subject& subject : subjects) {
    const double value = subject.dataset.sweep.value_or(results::DatasetSweep{}).value;
    table.columns.push_back({table.columns.size() == 1 ? fmt::format("{} = {}", setting, value)
                                                       : fmt::to_string(value)});
  }
  for (const Route& route : routes) {
    Table::Row& row = table.rows.emplace_back(subjects[0].row_for(*route.stops[0].row->entry));
    row.cells.resize(table.columns.size(), cell("–"));
    for (const auto& [value, subject, placing] : route.stops) {
      Cell& made = row.cells[subject - subjects.data() + 1];
      if (!placing->summary.is_ok())
        made = cell(to_string(placing->summary.status), Span::Kind::problem);
      if (const auto figure = figure_of(*subject, *placing, measure))
        made = number_cell(figure_words(*subject, *figure, measure), figure);
      if (ranks && placing->leads()) made.spans[0].kind = Span::Kind::strong;
    }
  }
  return table;
}

// A list is placed at its first number. A choice has no place on an axis.
std::optional<double> swept_value(const Entry& entry, const std::string& parameter) {
  const results::Value* value = entry.runs[0].parameters.find(parameter);
  if (const auto* number = std::get_if<double>(value)) return *number;
  const auto* list = std::get_if<std::vector<double>>(value);
  return list != nullptr && !list->empty() ? std::optional(list->front()) : std::nullopt;
}

std::vector<Route> routes_over_parameter(const Subject& subject, const std::string& parameter) {
  std::vector<Route> routes;
  std::set<double> values;
  for (const Entry& entry : subject.dataset.entries) {
    const auto value = entry.sweep && entry.sweep->parameter == parameter
                           ? swept_value(entry, parameter)
                           : std::nullopt;
    if (!value) continue;
    auto route = std::ranges::find(routes, entry.series(), &Route::label);
    if (route == routes.end())
      route = routes.insert(route, {entry.series(), Trace::Style::joined_dots});
    route->stops.push_back({*value, &subject, &subject.placing_of(entry)});
    values.insert(*value);
  }
  if (values.size() < 2) return {};
  for (const Entry& entry : subject.dataset.entries) {
    const Placing& row = subject.placing_of(entry);
    if (!entry.sweep && row.summary.is_ok())
      routes.push_back({entry.label,
                        Trace::Style::line,
                        {{*values.begin(), &subject, &row}, {*values.rbegin(), &subject, &row}}});
  }
  return routes;
}

}  // namespace

std::vector<Block> sweep_blocks(const std::vector<Subject>& subjects) {
  const std::string setting = subjects[0].dataset.sweep.value_or(results::DatasetSweep{}).parameter;
  const std::vector<Route> routes = routes_over_datasets(subjects);
  std::vector<Block> blocks;
  for (const Quantity measure : quantities_of(subjects[0])) {
    Plot plot = route_plot(routes, setting, measure);
    if (plot.traces.empty()) continue;
    if (std::ranges::count(plot.traces, Trace::Style::faint_line, &Trace::style) > 0)
      plot.caption +=
          " Of an algorithm's own sweep, all but the best at the first value are faint.";
    blocks.push_back({.heading = fmt::format("{} against {}", measure.name(subjects[0]), setting),
                      .tables = {route_table(subjects, routes, setting, measure)},
                      .plots = {std::move(plot)}});
  }
  return blocks;
}

Block parameter_sweep_block(const Subject& subject) {
  Block block;
  std::set<std::string> drawn;
  for (const Entry& entry : subject.dataset.entries) {
    if (!entry.sweep || drawn.contains(entry.sweep->parameter)) continue;
    const std::string& parameter = *drawn.insert(entry.sweep->parameter).first;
    for (const Quantity measure : quantities_of(subject)) {
      Plot plot = route_plot(routes_over_parameter(subject, parameter), parameter, measure);
      if (plot.traces.empty()) continue;
      if (drawn.size() > 1) plot.id += fmt::format("-{}", drawn.size());
      if (std::ranges::count(plot.traces, Trace::Style::line, &Trace::style) > 0)
        plot.caption += " A level line is an algorithm without a sweep.";
      block.plots.push_back(std::move(plot));
      block.heading = "Sweeps";
    }
  }
  return block;
}

}  // namespace kafbench::reports
