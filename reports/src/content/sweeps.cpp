// A score against a setting, with a line for each algorithm. The setting is the dataset's, such as
// its SNR, or an algorithm's own.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <results/experiments.hpp>
#include <set>

#include "lines.hpp"
#include "quantity.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;
using results::Placing;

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
  Series series;
  std::vector<Stop> stops;
};

// It holds the healthy scores, and as much of their bands as does not flatten them.
void fit_y_axis(const std::vector<Route>& routes, Quantity measure, Plot& plot) {
  std::vector<double> healthy;
  for (const Route& route : routes) {
    for (const auto& [value, subject, row] : route.stops) {
      if (!measure.is_rate() && !subject->is_on_scale(*row)) continue;
      const double figure = measure.figure(*subject, *row).value_or(std::nan(""));
      healthy.push_back(figure);
      if (!subject->dataset.presentation.shows_bands || measure.is_rate()) continue;
      if (const auto band = measure.band(*subject, *row))
        healthy.insert(healthy.end(),
                       {std::max(band->low, figure - 3), std::min(band->high, figure + 3)});
    }
  }
  const bool has_zero = measure.is_rate() && std::ranges::count(healthy, 0.0) > 0;
  if (has_zero) {
    const results::ResolvedProtocol& protocol = routes[0].stops[0].subject->dataset.protocol;
    healthy.push_back(0.5 /
                      static_cast<double>(protocol.runs * (protocol.samples - protocol.unscored)));
    plot.caption += " A hollow triangle on the bottom edge had no error at all.";
  }
  plot.y = axis_around("", healthy, measure.is_rate(), 0.06);
}

// Puts the others on its edge.
void mark_beyond(const std::vector<Route>& routes, Plot& plot) {
  std::vector<Trace> marks;
  std::vector<Trace> below;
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
      if (point.y < plot.y.low) {
        below.push_back({Trace::Style::off_scale,
                         trace.label,
                         trace.series,
                         {{point.x, plot.y.low, point.note}}});
        point.y = std::nan("");
      }
    }
  }
  if (!marks.empty())
    plot.caption +=
        " On the top edge, a cross diverged or failed, and a hollow triangle is off the scale.";
  plot.traces.insert(plot.traces.end(), marks.begin(), marks.end());
  plot.traces.insert(plot.traces.end(), below.begin(), below.end());
}

void add_bands(const std::vector<Route>& routes, Quantity measure, Plot& plot) {
  for (const Route& route : routes) {
    Trace low{Trace::Style::line, route.label, route.series};
    Trace high = low;
    for (const auto& [value, subject, row] : route.stops) {
      const auto band = measure.band(*subject, *row);
      if (!band || !subject->has_accuracy(*row)) continue;
      low.points.push_back({value, std::max(band->low, plot.y.low)});
      high.points.push_back({value, std::max(band->high, plot.y.low)});
    }
    if (low.points.size() > 1) plot.traces.insert(plot.traces.begin(), band_between(low, high));
  }
}

// What a mean square of 1 is on the axis. The targets' variance may follow the dataset's setting.
double level_of_unit(const std::vector<Stop>& stops, Quantity measure, double value) {
  const auto level = [&](const Stop& stop) {
    return measure.is_nmse() ? results::level_db(1, stop.subject->variance)
                             : stop.subject->error_db(1);
  };
  const auto next = std::ranges::lower_bound(stops, value, {}, &Stop::value);
  if (next == stops.begin() || next == stops.end())
    return level(next == stops.end() ? stops.back() : *next);
  const Stop& last = *std::prev(next);
  return std::lerp(level(last), level(*next), (value - last.value) / (next->value - last.value));
}

void add_theories(const std::vector<Route>& routes, const std::string& setting, Quantity measure,
                  Plot& plot) {
  using results::Theorised;
  if (!measure.is_power() && !measure.is_rate()) return;
  const bool is_msd = measure.measure->traits.source == results::Measure::Source::weights;
  const Theorised of_power = is_msd ? Theorised::msd : Theorised::mse;
  const Theorised of_rate =
      measure.measure == &results::measure_called("ser") ? Theorised::ser : Theorised::ber;
  const ReferenceChart chart{measure.is_rate() ? of_rate : of_power, setting};
  const std::vector<Stop>& stops = std::ranges::max_element(routes, {}, [](const Route& route) {
                                     return route.stops.size();
                                   })->stops;
  const auto place_of = [&](const Point& point) {
    // A rate far under what the runs can count only has to leave the chart.
    if (measure.is_rate()) return std::max(point.y, plot.y.low / 1000);
    return 10 * std::log10(point.y) + (is_msd ? 0 : level_of_unit(stops, measure, point.x));
  };
  std::vector<const Subject*> subjects;
  for (const Stop& stop : stops) {
    if (subjects.empty() || subjects.back() != stop.subject) subjects.push_back(stop.subject);
  }
  std::vector<Trace> all;
  for (const Subject* subject : subjects)
    std::ranges::move(reference_lines(*subject, chart, plot.x), std::back_inserter(all));
  std::vector<Trace> theories;
  for (Trace trace : all) {
    // A level that is published for one point of a dataset's sweep does not hold for the others.
    const bool is_partial =
        trace.points[0].x == plot.x.low &&
        std::ranges::count(all, trace.label, &Trace::label) < std::ssize(subjects);
    if (is_partial || std::ranges::count(theories, trace.label, &Trace::label) > 0) continue;
    for (Point& point : trace.points) point.y = place_of(point);
    theories.push_back(std::move(trace));
  }
  if (measure.is_rate()) {
    std::ranges::move(theories, std::back_inserter(plot.traces));
  } else {
    add_references(std::move(theories), plot);
  }
}

// It has no traces if no algorithm has that measure.
Plot route_plot(std::vector<Route> routes, const std::string& setting, Quantity measure) {
  std::erase_if(routes, [&](const Route& route) {
    return std::ranges::none_of(route.stops, [&](const Stop& stop) {
      return measure.figure(*stop.subject, *stop.row) ||
             (measure.is_error() && !stop.row->summary.is_ok());
    });
  });
  if (routes.empty()) return {};
  const Subject& first = *routes[0].stops[0].subject;
  const std::string name = measure.name(first);
  Plot plot{.id = measure.id(),
            .caption = fmt::format("{} at each value of {}.", name, setting),
            .height = 360};
  plot.shows_measure = !first.is_by_rmse() && measure.measure == &first.measure();
  for (Route& route : routes) {
    std::ranges::sort(route.stops, {}, &Stop::value);
    Trace& trace = plot.traces.emplace_back(Trace{route.style, route.label, route.series});
    for (const auto& [value, subject, row] : route.stops) {
      const auto figure = measure.figure(*subject, *row);
      trace.points.push_back({value, figure.value_or(std::nan("")),
                              figure ? fmt::format("{} = {}, {} {}", setting, value, name,
                                                   measure.words(*subject, *figure))
                                     : ""});
    }
  }
  plot.x = setting_axis(setting, plot.traces);
  fit_y_axis(routes, measure, plot);
  add_theories(routes, setting, measure, plot);
  mark_beyond(routes, plot);
  if (first.dataset.presentation.shows_bands) add_bands(routes, measure, plot);
  plot.caption += band_caption(plot) + reference_caption(first, plot);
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
        route = routes.insert(route,
                              {entry.label, Trace::Style::joined_dots, subject.series_of(entry)});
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
                                      measure_noun(subjects[0].dataset, *measure.measure))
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
      if (const auto figure = measure.figure(*subject, *placing))
        made = number_cell(measure.words(*subject, *figure), figure);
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
    const auto value =
        entry.sweep && entry.sweep->parameter == parameter && entry.sweep->second.empty()
            ? swept_value(entry, parameter)
            : std::nullopt;
    if (!value) continue;
    auto route = std::ranges::find(routes, entry.series(), &Route::label);
    if (route == routes.end())
      route = routes.insert(
          route, {entry.series(), Trace::Style::joined_dots, subject.legend.shared(entry)});
    route->stops.push_back({*value, &subject, &subject.placing_of(entry)});
    values.insert(*value);
  }
  if (values.size() < 2) return {};
  for (const Entry& entry : subject.dataset.entries) {
    const Placing& row = subject.placing_of(entry);
    if (!entry.sweep && row.summary.is_ok())
      routes.push_back({entry.label,
                        Trace::Style::line,
                        subject.series_of(entry),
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
    blocks.push_back({.heading = fmt::format("{} against {}", measure.name(subjects[0]), setting),
                      .tables = {route_table(subjects, routes, setting, measure)},
                      .plots = {std::move(plot)},
                      .featured = readable_lines(subjects[0])});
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
