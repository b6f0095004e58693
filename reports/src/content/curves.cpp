// The plots that have a line for each algorithm.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;

bool leads_its_series(const Subject& subject, const Entry& entry) {
  return &entry == std::ranges::find_if(subject.placings.rows, [&](const results::Placing& row) {
                     return row.entry->series() == entry.series();
                   })->entry;
}

// `point(entry, i)` gives each of the `count(entry)` points of a line.
template <class Count, class MakePoint>
std::vector<Trace> lines(const Subject& subject, const Count& count, const MakePoint& point) {
  std::vector<Trace> traces;
  for (const Entry& entry : subject.dataset.entries) {
    Trace trace{leads_its_series(subject, entry) ? Trace::Style::line : Trace::Style::faint_line,
                entry.label, subject.series_of(entry)};
    const std::size_t points = count(entry);
    for (std::size_t i = 0; i < points; ++i) trace.points.push_back(point(entry, i));
    if (points > 0) traces.push_back(std::move(trace));
  }
  return traces;
}

Plot over_samples(const results::Dataset& dataset, std::string id, std::vector<Trace> traces) {
  Plot plot{.id = std::move(id),
            .x = {"Sample", 0, static_cast<double>(dataset.protocol.samples)},
            .traces = std::move(traces),
            .is_over_samples = true,
            .unscored = static_cast<double>(dataset.protocol.unscored)};
  if (plot.unscored > 0)
    plot.rules.push_back(
        {plot.unscored, 0, dataset.protocol.kind == "online" ? "scored" : "frozen, scored"});
  for (const std::size_t change : dataset.changes)
    plot.rules.push_back({static_cast<double>(change), 0, "change"});
  return plot;
}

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

Plot error_plot(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot =
      over_samples(dataset, "errors",
                   lines(
                       subject, [](const Entry& entry) { return entry.mse_curve.size(); },
                       [&](const Entry& entry, std::size_t bin) {
                         const auto& edges = dataset.edges_of(entry);
                         return Point{static_cast<double>(edges[bin] + edges[bin + 1] - 1) / 2,
                                      results::level_db(entry.mse_curve[bin], subject.variance)};
                       }));
  plot.y = level_axis(subject, plot, subject.level_name(), 15);
  plot.height = 360;
  plot.caption = fmt::format(
      "The squared error of each prediction, made before its target was seen, averaged over "
      "neighbouring samples{}.{}{}",
      dataset.protocol.runs > 1 ? " and over the runs" : "",
      plot.unscored > 0 ? " The shaded samples are not scored." : "",
      std::ranges::count(plot.traces, Trace::Style::faint_line, &Trace::style) > 0
          ? " Of a sweep, all but the best point are faint."
          : "");
  mark_ends(subject, plot);
  return plot;
}

Plot peak_plot(const Subject& subject) {
  Plot plot = over_samples(
      subject.dataset, "peaks",
      lines(
          subject, [](const Entry& entry) { return entry.peaks.size(); },
          [&](const Entry& entry, std::size_t bin) {
            const auto& [square, sample] = entry.peaks[bin];
            return Point{static_cast<double>(sample), results::level_db(square, subject.variance)};
          }));
  plot.y = level_axis(subject, plot, "Largest error (dB)", 30);
  plot.height = 220;
  plot.caption = fmt::format(
      "The largest single squared error behind each point of the learning curves{}, in the same "
      "units and at its own sample. It shows the spikes that a mean hides.",
      subject.dataset.protocol.runs > 1 ? ", in any run" : "");
  mark_ends(subject, plot);
  return plot;
}

Plot count_plot(const Subject& subject, double most_atoms) {
  const std::vector<std::size_t>& sizes = subject.dataset.dictionary_sizes;
  const auto reach = static_cast<std::size_t>(std::max(most_atoms, 100.0));
  const std::size_t shown = std::ranges::lower_bound(sizes, reach) - sizes.begin() + 1;
  Plot plot{
      .id = "counts",
      .caption =
          "The formulas for the multiplications against the dictionary's size, at each algorithm's "
          "own L and s. Equal formulas hide one another.",
      .traces = lines(
          subject, [&](const Entry& entry) { return std::min(entry.count_curve.size(), shown); },
          [&](const Entry& entry, std::size_t i) {
            const double count = entry.count_curve[i];
            return Point{static_cast<double>(sizes[i]), count > 0 ? count : std::nan("")};
          })};
  plot.x = axis_around("Dictionary size, r", coordinates(plot.traces, &Point::x), false, 0);
  plot.y = axis_around("Multiplications per step", coordinates(plot.traces, &Point::y), true);
  return plot;
}

}  // namespace

Block learning_block(const Subject& subject) {
  Block block{.heading = "Learning curves", .plots = {error_plot(subject)}};
  if (Plot peaks = peak_plot(subject); !peaks.traces.empty())
    block.plots.push_back(std::move(peaks));
  return block;
}

Block dictionary_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot =
      over_samples(dataset, "atoms",
                   lines(
                       subject,
                       [](const Entry& entry) {
                         return entry.atoms_curve.empty() ? 0 : entry.atoms_curve.size() + 1;
                       },
                       [&](const Entry& entry, std::size_t edge) {
                         return Point{static_cast<double>(dataset.edges_of(entry)[edge]),
                                      edge == 0 ? 0 : entry.atoms_curve[edge - 1]};
                       }));
  if (plot.traces.empty()) return {};
  plot.y = axis_around("Atoms", coordinates(plot.traces, &Point::y), false);
  plot.y.low = 0;
  plot.height = 240;
  plot.caption = fmt::format("The size of each dictionary{}.",
                             dataset.protocol.runs > 1 ? ", as the mean of the runs" : "");
  Block block{.heading = "Dictionary size", .plots = {plot}};
  if (Plot counts = count_plot(subject, plot.y.high / 1.05); !counts.traces.empty())
    block.plots.push_back(std::move(counts));
  return block;
}

Block fit_block(const Subject& subject) {
  if (!subject.dataset.scatter) return {};
  const results::Scatter& scatter = *subject.dataset.scatter;
  Plot plot{
      .id = "fit",
      .caption = "Each model at the end of the first run, over that run's last scored samples.",
      .x = axis_around(subject.dataset.view.inputs.front(), scatter.inputs, false, 0),
      .y = axis_around(subject.dataset.target, scatter.targets, false, 0.08),
      .traces = lines(
          subject, [](const Entry& entry) { return entry.fit.size(); },
          [&](const Entry& entry, std::size_t i) {
            return Point{scatter.grid[i], entry.fit[i]};
          }),
      .height = 360};
  if (plot.traces.empty()) return {};
  Trace cloud{Trace::Style::cloud, "Samples"};
  for (std::size_t i = 0; i < scatter.inputs.size(); ++i)
    cloud.points.push_back({scatter.inputs[i], scatter.targets[i]});
  plot.traces.insert(plot.traces.begin(), std::move(cloud));
  return {.heading = "Fitted curves", .plots = {plot}};
}

Block decorrelation_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  results::Curve medians;
  Plot plot = over_samples(
      dataset, "spread",
      lines(
          subject,
          [&](const Entry& entry) { return (medians = results::median_spreads(entry)).size(); },
          [&](const Entry& entry, std::size_t i) {
            return Point{static_cast<double>(dataset.checkpoints_of(entry)[i]), medians[i]};
          }));
  const std::vector<double> spreads = coordinates(plot.traces, &Point::y);
  if (std::ranges::none_of(spreads, [](double spread) { return spread > 0; })) return {};
  plot.y = axis_around("Eigenvalue spread", spreads, true);
  plot.caption = fmt::format(
      "The largest eigenvalue of the atoms' autocorrelation over its least, once it is whitened by "
      "the algorithm's regularised metric{}. Less is better.",
      dataset.protocol.runs > 1 ? "; the median of the runs" : "");
  Block block{.heading = "Decorrelation",
              .plots = {plot},
              .panels_caption =
                  "That matrix at the end of the first run, with the oldest atom at the top left. "
                  "Blue is positive and orange negative. The shade is the square root of an entry "
                  "over the largest, so perfect decorrelation would show the diagonal alone."};
  for (const Entry& entry : dataset.entries) {
    const results::Curve& own = entry.runs[0].spreads;
    if (!entry.heat_map || own.empty()) continue;
    block.panels.push_back({.title = entry.label,
                            .note = fmt::format("{} atoms · spread {}", entry.heat_map->atoms,
                                                significant(own.back(), 2)),
                            .series = subject.series_of(entry),
                            .heat_map = &*entry.heat_map});
  }
  return block;
}

}  // namespace kafbench::reports
