// The plots of an error as learning goes on.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <results/calls.hpp>

#include "lines.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;

const results::Placing& placing_for(const Subject& subject, const Trace& trace) {
  return subject.placing_of(
      *std::ranges::find(subject.dataset.entries, trace.label, &Entry::label));
}

// The axis holds the healthy runs, up to `headroom` over what most of them reach. So neither a run
// that blew up nor one wild stretch flattens the rest.
Plot::Axis level_axis(const Subject& subject, const Plot& plot, const std::string& title,
                      double headroom) {
  std::vector<double> levels;
  std::vector<double> highest;
  for (const Trace& trace : plot.traces) {
    if (!subject.is_on_scale(placing_for(subject, trace))) continue;
    std::vector<double> own = coordinates({trace}, &Point::y);
    std::erase_if(own, [](double level) { return !std::isfinite(level); });
    if (!own.empty()) highest.push_back(std::ranges::max(own));
    levels.insert(levels.end(), own.begin(), own.end());
  }
  if (levels.empty()) return {title, -40, 40};
  std::ranges::sort(highest);
  std::ranges::sort(levels);
  // A few samples that happen to be exact must not stretch it downwards either.
  const double bottom = std::max(levels.front(), levels[levels.size() / 50] - 10);
  const double top = std::min(highest.back(), highest[(highest.size() - 1) / 2] + headroom);
  return axis_around(title, {bottom, top}, false);
}

// Marks where each line leaves the top of the axis, and where a run stopped.
void mark_ends(const Subject& subject, Plot& plot) {
  std::vector<Trace> marks;
  std::vector<std::string> unseen;
  for (const Trace& trace : plot.traces) {
    Trace beyond{Trace::Style::off_scale, trace.label, trace.series};
    Point last{0, plot.y.high};
    for (const Point& point : trace.points) {
      if (point.y > plot.y.high && (last.y <= plot.y.high || &point == trace.points.data()))
        beyond.points.push_back(
            {point.x, plot.y.high, "off the scale, at " + decibels(point.y) + " dB"});
      if (!std::isnan(point.y)) last = point;
    }
    const std::size_t above = std::ranges::count_if(
        trace.points, [&](const Point& point) { return point.y > plot.y.high; });
    if (2 * above > trace.points.size()) unseen.push_back(trace.label);
    if (!beyond.points.empty()) marks.push_back(std::move(beyond));
    if (const std::string& problem = placing_for(subject, trace).summary.problem;
        !problem.empty()) {
      marks.push_back({Trace::Style::stopped,
                       trace.label,
                       trace.series,
                       {{last.x, std::clamp(last.y, plot.y.low, plot.y.high), problem}}});
    }
  }
  if (!marks.empty())
    plot.caption +=
        " A hollow triangle marks where a line leaves the scale, and a cross where a run stopped.";
  if (!unseen.empty()) plot.caption += fmt::format(" Mostly above the scale: {}.", listed(unseen));
  plot.traces.insert(plot.traces.end(), marks.begin(), marks.end());
}

// Keeps the lowest and the highest point of each short stretch, so that every jump survives.
void thin(Trace& trace) {
  constexpr std::size_t stretches = 200;
  const std::vector<Point>& all = trace.points;
  if (all.size() <= 3 * stretches) return;
  std::vector<Point> kept{all.front()};
  for (std::size_t i = 0; i < stretches; ++i) {
    const auto at = [&](std::size_t stretch) {
      return all.data() + 1 + stretch * (all.size() - 2) / stretches;
    };
    const auto [low, high] = std::ranges::minmax_element(at(i), at(i + 1), {}, &Point::y);
    kept.insert(kept.end(), {*std::min(low, high), *std::max(low, high)});
  }
  kept.push_back(all.back());
  trace.points = std::move(kept);
}

// A call may have a score, and no prediction for the samples that it learns.
void drop_blank_lines(const Subject& subject, Plot& plot) {
  std::erase_if(plot.traces, [&](const Trace& trace) {
    return placing_for(subject, trace).summary.is_ok() &&
           std::ranges::all_of(trace.points,
                               [](const Point& point) { return std::isnan(point.y); });
  });
}

// Its traces are in decibels.
void finish_error_plot(const Subject& subject, const std::string& title, Plot& plot) {
  drop_blank_lines(subject, plot);
  for (Trace& trace : plot.traces) thin(trace);
  plot.y = level_axis(subject, plot, title, subject.dataset.presentation.in_decibels ? 15 : 3);
  plot.height = 360;
  if (std::ranges::count(plot.traces, Trace::Style::faint_line, &Trace::style) > 0)
    plot.caption += " Of a sweep, all but the best point are faint.";
  mark_ends(subject, plot);
  use_chosen_scale(subject, plot);
}

const char* over_the_runs(const results::Dataset& dataset) {
  return results::runs_differ(dataset) ? ", as the mean of the runs" : "";
}

// In points of Entry::errors. 0 if its curve is drawn from the bins.
std::size_t smoothing_window(const results::Dataset& dataset, const Entry& entry) {
  if (dataset.presentation.smoothing == 0 || entry.errors.empty()) return 0;
  return std::max<std::size_t>(
      (dataset.presentation.smoothing + entry.error_width / 2) / entry.error_width, 1);
}

Point learning_point(const Subject& subject, const Entry& entry, std::size_t i) {
  const results::Dataset& dataset = subject.dataset;
  const std::size_t window = smoothing_window(dataset, entry);
  if (window == 0) {
    const auto& edges = dataset.edges_of(entry);
    return {static_cast<double>(edges[i] + edges[i + 1] - 1) / 2,
            subject.error_db(entry.mse_curve[i])};
  }
  const std::span recent = std::span(entry.errors).first(i + 1).last(std::min(window, i + 1));
  return {static_cast<double>(std::min((i + 1) * entry.error_width, dataset.protocol.samples) - 1),
          subject.error_db(std::reduce(recent.begin(), recent.end()) /
                           static_cast<double>(recent.size()))};
}

}  // namespace

Block learning_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot = over_samples(
      dataset, "errors",
      lines(
          subject,
          [&](const Entry& entry) {
            return (smoothing_window(dataset, entry) > 0 ? entry.errors : entry.mse_curve).size();
          },
          [&](const Entry& entry, std::size_t i) { return learning_point(subject, entry, i); }));
  const Entry& first = dataset.entries.front();
  const std::size_t window = smoothing_window(dataset, first) * first.error_width;
  std::string averaging = "Each point averages neighbouring samples.";
  if (window > 0)
    averaging = window == 1 ? "It is not smoothed."
                            : fmt::format("Each point averages the last {} samples.", window);
  plot.caption = fmt::format(
      "Learning curves: the squared error of each prediction{}{}. It is made before its target is "
      "seen{}. {}{}",
      dataset.truth.empty() ? "" : " against " + dataset.truth, over_the_runs(dataset),
      std::ranges::any_of(dataset.entries,
                          [](const Entry& entry) {
                            return std::ranges::count(results::own_figures(entry), "e2") > 0;
                          })
          ? ", though for code's own figures that is untested"
          : "",
      averaging, plot.unscored > 0 ? " The shaded samples are not scored." : "");
  finish_error_plot(subject, subject.error_name(), plot);
  if (plot.traces.empty()) return {};
  return {.heading = "Learning curves", .plots = {plot}};
}

Block test_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot{.id = "test-curve",
            .traces = lines(
                subject, [](const Entry& entry) { return entry.test_curve.size(); },
                [&](const Entry& entry, std::size_t i) {
                  return Point{static_cast<double>(entry.test_steps[i]),
                               subject.error_db(entry.test_curve[i])};
                }),
            .is_over_samples = true};
  if (plot.traces.empty()) return {};
  plot.x = {"Samples learned", 0,
            std::max(std::ranges::max(coordinates(plot.traces, &Point::x)), 1.0)};
  for (const std::size_t change : dataset.changes) {
    if (static_cast<double>(change) < plot.x.high)
      plot.rules.push_back({static_cast<double>(change), 0, "change"});
  }
  plot.caption = fmt::format(
      "Test curves: the mean squared error{} on {} test samples as learning goes on{}.",
      dataset.truth.empty() ? "" : " against " + dataset.truth,
      grouped(static_cast<double>(dataset.protocol.samples - dataset.protocol.unscored)),
      over_the_runs(dataset));
  if (!plot.rules.empty()) {
    plot.caption +=
        dataset.equations.empty()
            ? " The test samples stay as they are when the system changes."
            : " Where the equations change with n, the test set follows the system in force.";
  }
  if (subject.error_name() == "NMSE")
    plot.caption += " Every point is divided by the variance of the final test set.";
  std::vector<std::string> without;
  for (const Entry& entry : dataset.entries) {
    if (entry.test_curve.empty()) without.push_back(entry.label);
  }
  if (!without.empty()) plot.caption += fmt::format(" There is none for {}.", listed(without));
  finish_error_plot(subject, "Test " + subject.error_name(), plot);
  return {.heading = "Test curves", .plots = {plot}};
}

Block weight_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot = over_samples(dataset, "weights",
                           lines(
                               subject, [](const Entry& entry) { return entry.msd_curve.size(); },
                               [&](const Entry& entry, std::size_t bin) {
                                 return Point{static_cast<double>(dataset.edges_of(entry)[bin + 1]),
                                              10 * std::log10(entry.msd_curve[bin])};
                               }));
  if (plot.traces.empty()) return {};
  plot.caption = fmt::format(
      "Weight error: the squared distance of each linear model's weights from the true ones{}.",
      over_the_runs(dataset));
  finish_error_plot(subject, "MSD", plot);
  plot.shows_measure = subject.measure().traits.source == results::Measure::Source::weights;
  return {.heading = "Weight error", .plots = {plot}};
}

Block peak_block(const Subject& subject) {
  Plot plot =
      over_samples(subject.dataset, "peaks",
                   lines(
                       subject, [](const Entry& entry) { return entry.peaks.size(); },
                       [&](const Entry& entry, std::size_t bin) {
                         const auto& [square, sample] = entry.peaks[bin];
                         return Point{static_cast<double>(sample), subject.error_db(square)};
                       }));
  drop_blank_lines(subject, plot);
  if (plot.traces.empty()) return {};
  plot.y = level_axis(subject, plot, "Largest error (dB)", 30);
  plot.height = 220;
  plot.caption = fmt::format(
      "The largest single squared error among neighbouring samples{}. It is in the decibels of the "
      "{}, "
      "and at its own sample. It shows the spikes that a mean hides.",
      results::runs_differ(subject.dataset) ? ", in any run" : "", subject.error_name());
  mark_ends(subject, plot);
  return {.heading = "Largest errors", .plots = {plot}};
}

}  // namespace kafbench::reports
