// The plots of an error as learning goes on.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <results/calls.hpp>
#include <results/derived_curves.hpp>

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
  const std::vector<Series> drawn = readable_lines(subject);
  for (const Trace& trace : plot.traces) {
    if (!subject.is_on_scale(placing_for(subject, trace)) ||
        (!drawn.empty() && std::ranges::count(drawn, trace.series) == 0))
      continue;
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
    if (trace.style != Trace::Style::line) continue;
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

// One algorithm's curve of a mean square.
struct Powers {
  std::string name;  // as results::Bands knows it
  results::Curve values;
  std::function<double(std::size_t)> x_of;
};

// What a plot of mean squares shows.
struct PowerChart {
  std::string title;
  std::function<Powers(const Entry&)> powers_of;
  ReferenceChart references;
};

double level_of(const Subject& subject, const PowerChart& chart, double power) {
  return chart.references.curve == results::Theorised::msd ? 10 * std::log10(power)
                                                           : subject.error_db(power);
}

std::vector<Trace> bands_of(const Subject& subject, const PowerChart& chart) {
  const results::Bands bands(subject.dataset.protocol);
  std::vector<Trace> traces;
  for (const Entry& entry : subject.dataset.entries) {
    const auto [name, values, x_of] = chart.powers_of(entry);
    Trace low{Trace::Style::line, entry.label, subject.series_of(entry)};
    Trace high = low;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto band = bands.around(entry, name, i, values[i]);
      if (!band) continue;
      low.points.push_back({x_of(i), level_of(subject, chart, band->low)});
      high.points.push_back({x_of(i), level_of(subject, chart, band->high)});
    }
    thin(low);
    thin(high);
    if (!low.points.empty()) traces.push_back(band_between(low, high));
  }
  return traces;
}

// The plot has its x axis and its caption. It is left without traces if no algorithm has the curve.
void draw_powers(const Subject& subject, const PowerChart& chart, Plot& plot) {
  const results::Presentation& shown = subject.dataset.presentation;
  Powers powers;
  plot.traces = lines(
      subject, [&](const Entry& entry) { return (powers = chart.powers_of(entry)).values.size(); },
      [&](const Entry&, std::size_t i) {
        return Point{powers.x_of(i), level_of(subject, chart, powers.values[i])};
      });
  drop_blank_lines(subject, plot);
  if (plot.traces.empty()) return;
  for (Trace& trace : plot.traces) thin(trace);
  plot.caption += absence_caption(subject, plot);
  plot.y = level_axis(subject, plot, chart.title, shown.in_decibels ? 15 : 3);
  plot.height = 360;
  std::vector<Trace> references = reference_lines(subject, chart.references, plot.x);
  for (Trace& trace : references) {
    for (Point& point : trace.points) point.y = level_of(subject, chart, point.y);
  }
  add_references(std::move(references), plot);
  mark_ends(subject, plot);
  if (shown.shows_bands) {
    const std::vector<Trace> bands = bands_of(subject, chart);
    plot.traces.insert(plot.traces.begin(), bands.begin(), bands.end());
  }
  plot.caption += band_caption(plot) + reference_caption(subject, plot);
  use_chosen_scale(subject, plot);
}

const char* over_the_runs(const results::Dataset& dataset) {
  return results::runs_differ(dataset) ? ", as the mean of the runs" : "";
}

// In points of Entry::errors. 0 if its curve is drawn from the bins.
std::size_t smoothing_window(const results::Dataset& dataset, const Entry& entry) {
  return entry.errors.empty() ? 0
                              : results::smoothing_window(dataset.presentation, entry.error_width);
}

double middle_of_bin(const results::Dataset& dataset, const Entry& entry, std::size_t bin) {
  const std::vector<std::size_t>& edges = dataset.edges_of(entry);
  return static_cast<double>(edges[bin] + edges[bin + 1] - 1) / 2;
}

Powers learning_curve(const results::Dataset& dataset, const Entry& entry) {
  const std::size_t window = smoothing_window(dataset, entry);
  if (window == 0)
    return {"mse", entry.mse_curve,
            [&](std::size_t bin) { return middle_of_bin(dataset, entry, bin); }};
  return {"smoothed", results::trailing_means(entry.errors, window), [&](std::size_t i) {
            return static_cast<double>(
                std::min((i + 1) * entry.error_width, dataset.protocol.samples) - 1);
          }};
}

}  // namespace

Block learning_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot = over_samples(dataset, "errors", {});
  const Entry& first = dataset.entries.front();
  const std::size_t window = smoothing_window(dataset, first) * first.error_width;
  std::string averaging = "Each point averages neighbouring samples.";
  if (window > 0)
    averaging = window == 1 ? "It is not smoothed."
                            : fmt::format("Each point averages the last {} samples.", window);
  plot.caption = fmt::format(
      "Learning curves: the squared error of each prediction{}{}. It is made before its target is "
      "seen{}. {}{}",
      against_the_truth(dataset), over_the_runs(dataset),
      std::ranges::any_of(dataset.entries,
                          [](const Entry& entry) {
                            return std::ranges::count(results::own_figures(entry), "e2") > 0;
                          })
          ? ", though for code's own figures that is untested"
          : "",
      averaging, plot.unscored > 0 ? " The shaded samples are not scored." : "");
  draw_powers(subject,
              {subject.error_name(),
               [&](const Entry& entry) { return learning_curve(dataset, entry); },
               {.is_smoothed = window > 1}},
              plot);
  if (plot.traces.empty()) return {};
  return {.heading = "Learning curves", .plots = {plot}};
}

Block test_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot{.id = "test-curve", .x = {"Samples learned"}, .is_over_samples = true};
  for (const Entry& entry : dataset.entries) {
    if (!entry.test_steps.empty())
      plot.x.high = std::max(plot.x.high, static_cast<double>(entry.test_steps.back()));
  }
  for (const std::size_t change : dataset.changes) {
    if (static_cast<double>(change) < plot.x.high)
      plot.rules.push_back({static_cast<double>(change), 0, "change"});
  }
  plot.caption = fmt::format(
      "Test curves: the mean squared error{} on {} test samples as learning goes on{}.",
      against_the_truth(dataset),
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
  const auto curve = [](const Entry& entry) {
    return Powers{"test", entry.test_curve,
                  [&](std::size_t i) { return static_cast<double>(entry.test_steps[i]); }};
  };
  draw_powers(subject, {"Test " + subject.error_name(), curve}, plot);
  if (plot.traces.empty()) return {};
  return {.heading = "Test curves", .plots = {plot}};
}

Block weight_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot = over_samples(dataset, "weights", {});
  plot.caption = fmt::format(
      "Weight error: the squared distance of each linear model's weights from the true ones{}.",
      over_the_runs(dataset));
  const auto curve = [&](const Entry& entry) {
    return Powers{"msd", entry.msd_curve, [&](std::size_t bin) {
                    return static_cast<double>(dataset.edges_of(entry)[bin + 1]);
                  }};
  };
  draw_powers(subject, {"MSD", curve, {results::Theorised::msd}}, plot);
  if (plot.traces.empty()) return {};
  plot.shows_measure = subject.measure().traits.source == results::Measure::Source::weights;
  return {.heading = "Weight error", .plots = {plot}};
}

Block erle_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot = over_samples(dataset, "erle-curve", {});
  std::vector<Trace> bands;
  for (const Entry& entry : dataset.entries) {
    Trace line{Trace::Style::line, entry.label, subject.series_of(entry)};
    Trace low = line;
    Trace high = line;
    for (const auto& [decibels, band] : results::erle_curve(dataset, entry)) {
      const double x = middle_of_bin(dataset, entry, line.points.size());
      line.points.push_back({x, std::isfinite(decibels) ? decibels : std::nan("")});
      if (!band || !dataset.presentation.shows_bands) continue;
      low.points.push_back({x, band->low});
      high.points.push_back({x, band->high});
    }
    if (!line.points.empty()) plot.traces.push_back(std::move(line));
    if (!low.points.empty()) bands.push_back(band_between(low, high));
  }
  drop_blank_lines(subject, plot);
  if (plot.traces.empty()) return {};
  plot.y = level_axis(subject, plot, "ERLE (dB)", 100);
  plot.traces.insert(plot.traces.begin(), bands.begin(), bands.end());
  plot.caption = fmt::format(
      "Echo return loss enhancement: the power of the {} over that of the error. Each is a mean "
      "over neighbouring samples{}. Higher is better, and silence leaves a gap.{}",
      dataset.truth.empty() ? "target" : "true signal",
      results::runs_differ(dataset) ? " and over the runs" : "",
      absence_caption(subject, plot) + band_caption(plot));
  return {.heading = "ERLE", .plots = {plot}};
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
