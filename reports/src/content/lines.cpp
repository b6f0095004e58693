#include "lines.hpp"

#include <algorithm>
#include <base/median.hpp>
#include <cmath>

namespace kafbench::reports {
namespace {

// A point on either side of the axis lets the line reach its edge.
std::vector<Point> points_along(const Plot::Axis& axis, const results::Curve& x,
                                const results::Curve& y) {
  if (x.empty()) return {{axis.low, y[0]}, {axis.high, y[0]}};
  std::vector<Point> points;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[std::min(i + 1, x.size() - 1)] > axis.low && x[i > 0 ? i - 1 : 0] < axis.high)
      points.push_back({x[i], y[i] > 0 ? y[i] : std::nan("")});
  }
  return points;
}

}  // namespace

std::vector<Series> readable_lines(const Subject& subject) {
  constexpr std::size_t most_points = 8;
  constexpr std::size_t kept_steps = 3;
  std::map<std::string, std::vector<const results::Entry*>> algorithms;
  for (const results::Entry& entry : subject.dataset.entries)
    algorithms[entry.series()].push_back(&entry);
  std::vector<Series> kept = subject.legend.backdrop();
  bool is_all = true;
  for (const auto& named : algorithms) {
    const std::vector<const results::Entry*>& points = named.second;
    const auto best =
        std::ranges::find_first_of(subject.placings.rows, points, {}, &results::Placing::entry);
    kept.push_back(subject.series_of(*best->entry));
    std::size_t steps = points.size() - 1;
    if (const auto& sweep = points[0]->sweep; sweep && points.size() > most_points)
      steps = sweep->second.empty() ? kept_steps : 0;  // a heat map has the others
    for (std::size_t i = 0; i <= steps && steps > 0; ++i)
      kept.push_back(subject.series_of(*points[i * (points.size() - 1) / steps]));
    is_all = is_all && points.size() <= most_points;
  }
  return is_all ? std::vector<Series>() : kept;
}

Trace band_between(const Trace& low, const Trace& high) {
  Trace band{Trace::Style::band, low.label, low.series, low.points};
  band.points.insert(band.points.end(), high.points.rbegin(), high.points.rend());
  std::erase_if(band.points, [](const Point& point) { return !std::isfinite(point.y); });
  return band;
}

std::string band_caption(const Plot& plot) {
  return std::ranges::count(plot.traces, Trace::Style::band, &Trace::style) > 0
             ? " A band is the 95% interval of the mean at each point."
             : "";
}

std::vector<Trace> reference_lines(const Subject& subject, const ReferenceChart& chart,
                                   const Plot::Axis& x) {
  std::vector<results::ReferenceLine> all = subject.dataset.reference_lines;
  for (const results::Published& figure : subject.dataset.references) {
    if (figure.mse_db && std::ranges::count(all, figure.label, &results::ReferenceLine::label) == 0)
      all.push_back({.label = figure.label, .y = {std::pow(10, *figure.mse_db / 10)}});
  }
  std::vector<Trace> traces;
  for (const results::ReferenceLine& line : all) {
    if (line.curve != chart.curve || (!line.x.empty() && line.setting != chart.setting)) continue;
    const results::Curve& y = chart.is_smoothed && !line.smoothed.empty() ? line.smoothed : line.y;
    Trace trace{Trace::Style::reference, line.label, subject.legend.reference(line.label),
                points_along(x, line.x, y)};
    if (!trace.points.empty()) traces.push_back(std::move(trace));
  }
  return traces;
}

std::string absence_caption(const Subject& subject, const Plot& plot) {
  std::vector<std::string> without;
  for (const results::Entry& entry : subject.dataset.entries) {
    if (std::ranges::count(plot.traces, entry.label, &Trace::label) == 0)
      without.push_back(entry.label);
  }
  return without.empty() ? "" : " There is none for " + listed(without) + ".";
}

std::string reference_caption(const Subject& subject, const Plot& plot) {
  std::vector<std::string> sources;
  const auto add = [&](const auto& reference) {
    if (!reference.source.empty() && std::ranges::count(sources, reference.source) == 0 &&
        std::ranges::count(plot.traces, reference.label, &Trace::label) > 0)
      sources.push_back(reference.source);
  };
  std::ranges::for_each(subject.dataset.reference_lines, add);
  std::ranges::for_each(subject.dataset.references, add);
  return sources.empty() ? "" : " The reference lines are from " + listed(sources) + ".";
}

// A theory may fall without end, so only its middle is sure of a place.
void add_references(std::vector<Trace> references, Plot& plot) {
  constexpr double reach_db = 10;
  const Plot::Axis before = plot.y;
  const double margin = 0.04 * (before.high - before.low);
  for (Trace& trace : references) {
    std::vector<double> levels = coordinates({trace}, &Point::y);
    std::erase_if(levels, [](double level) { return !std::isfinite(level); });
    if (levels.empty()) continue;
    const double middle = base::median(levels);
    for (const double level : levels) {
      if (level < std::min(middle, before.low) - reach_db ||
          level > std::max(middle, before.high) + reach_db)
        continue;
      plot.y.low = std::min(plot.y.low, level - margin);
      plot.y.high = std::max(plot.y.high, level + margin);
    }
    plot.traces.push_back(std::move(trace));
  }
}

Plot over_samples(const results::Dataset& dataset, std::string id, std::vector<Trace> traces) {
  Plot plot{.id = std::move(id),
            .x = {"Sample", 0, static_cast<double>(dataset.protocol.samples)},
            .traces = std::move(traces),
            .is_over_samples = true,
            .is_over_time = true,
            .unscored = static_cast<double>(dataset.protocol.unscored)};
  if (plot.unscored > 0)
    plot.rules.push_back(
        {plot.unscored, 0,
         dataset.protocol.kind == results::ProtocolKind::online ? "scored" : "frozen, scored"});
  for (const std::size_t change : dataset.changes)
    plot.rules.push_back({static_cast<double>(change), 0, "change"});
  return plot;
}

void put_in_seconds(const results::Sound& sound, Plot& plot) {
  if (!plot.is_over_time) return;
  plot.x = {"Time (s)", sound.seconds_at(plot.x.low), sound.seconds_at(plot.x.high)};
  plot.sample_length = 1 / sound.sample_rate;
  if (plot.unscored > 0) plot.unscored = sound.seconds_at(plot.unscored);
  for (Point& rule : plot.rules) rule.x = sound.seconds_at(rule.x);
  for (Trace& trace : plot.traces) {
    for (Point& point : trace.points) point.x = sound.seconds_at(point.x);
  }
}

void use_chosen_scale(const Subject& subject, Plot& plot) {
  if (subject.dataset.presentation.in_decibels) {
    plot.y.title += " (dB)";
    return;
  }
  plot.y.low = 0;
  plot.y.high = std::pow(10, plot.y.high / 10);
  for (Trace& trace : plot.traces) {
    for (Point& point : trace.points) point.y = std::pow(10, point.y / 10);
  }
}

}  // namespace kafbench::reports
