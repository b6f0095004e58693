// What the best algorithm predicted, where it went wrong, and what it went by.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lines.hpp"
#include "plain_words.hpp"
#include "subject.hpp"

namespace kafbench::reports {
namespace {

constexpr std::size_t most_named_inputs = 20;

// The best with an excerpt among the baselines, or among the rest. May be null.
const results::Entry* best_shown(const Subject& subject, bool is_baseline) {
  for (const results::Placing& row : subject.placings.rows) {
    if (row.summary.rmse && !row.entry->excerpt.empty() &&
        subject.results.plugin_of(*row.entry).is_baseline.value_or(false) == is_baseline)
      return row.entry;
  }
  return nullptr;
}

// One lane of an excerpt: the real values of one output, or one part of its complex ones.
struct Strand {
  std::string id;  // that its plots' ids end with
  std::string name;
  results::Curve targets;
  results::Curve predictions;
  results::Curve lower;  // empty without intervals
  results::Curve upper;
};

// The lanes of one output. The imaginary one is left out if nothing is in it.
std::vector<Strand> strands_of(const results::Dataset& dataset, const results::Excerpt& excerpt,
                               const results::Entry& best, std::size_t output) {
  std::vector<Strand> strands;
  for (std::size_t lane = 0; lane < excerpt.lanes.size(); ++lane) {
    if (excerpt.lanes[lane].output != output) continue;
    Strand& strand =
        strands.emplace_back(Strand{numbered_id("", output), scored_name(dataset, output)});
    for (std::size_t at = lane; at < excerpt.targets.size(); at += excerpt.lanes.size()) {
      strand.targets.push_back(excerpt.targets[at]);
      strand.predictions.push_back(best.excerpt[at]);
      for (const auto& [name, ends] :
           {std::pair{"excerpt lower", &strand.lower}, {"excerpt upper", &strand.upper}}) {
        const auto found = best.curves.find(name);
        if (found != best.curves.end() && found->second.size() == best.excerpt.size())
          ends->push_back(found->second[at]);
      }
    }
  }
  if (strands.size() == 1) return strands;
  const auto is_zero = [](double value) { return value == 0; };
  if (std::ranges::all_of(strands[1].targets, is_zero) &&
      std::ranges::all_of(strands[1].predictions, is_zero))
    return {strands[0]};
  strands[0].name += " (real part)";
  strands[1].name += " (imaginary part)";
  strands[1].id += "-imaginary";
  return strands;
}

// Such as " of y (real part)". Where the excerpt has but one lane, that goes without saying.
std::string of_strand(const results::Excerpt& excerpt, const std::string& name) {
  return excerpt.lanes.size() == 1 ? "" : " of " + name;
}

// An excerpt without a time counts rows, which for a sound are put in seconds.
double rows_in_a_unit(const results::Dataset& dataset) {
  return dataset.sound && dataset.time.empty() ? dataset.sound->sample_rate : 1;
}

// `values` are beside the excerpt's samples.
Trace over_time(const Subject& subject, const results::Excerpt& excerpt,
                std::span<const std::size_t> samples, const results::Curve& values, Trace trace) {
  for (const std::size_t i : samples)
    trace.points.push_back(
        {(excerpt.has_dates ? 1000 : 1) * excerpt.times[i] / rows_in_a_unit(subject.dataset),
         values[i]});
  return trace;
}

void fit_axes(const Subject& subject, const results::Excerpt& excerpt, std::string title,
              Plot& plot) {
  const std::string& time = subject.dataset.time;
  const char* rows = subject.dataset.sound ? "Time (s)" : "Row";
  plot.x =
      axis_around(time.empty() ? rows : time, coordinates(plot.traces, &Point::x), false, 0.01);
  plot.x.is_time = excerpt.has_dates;
  plot.y = axis_around(std::move(title), coordinates(plot.traces, &Point::y), false);
}

// A band for each stretch of these samples.
std::vector<Trace> interval_bands(const Subject& subject, const results::Excerpt& excerpt,
                                  const results::Entry& best, const Strand& strand,
                                  std::span<const std::size_t> samples) {
  std::vector<Trace> bands;
  const Trace blank{Trace::Style::line, best.label, subject.series_of(best)};
  while (!samples.empty() && !strand.lower.empty() && !strand.upper.empty()) {
    const auto next = std::ranges::upper_bound(excerpt.breaks, samples[0]);
    const std::span own = samples.first(
        next == excerpt.breaks.end()
            ? samples.size()
            : std::max<std::size_t>(std::ranges::lower_bound(samples, *next) - samples.begin(), 1));
    Trace band = band_between(over_time(subject, excerpt, own, strand.lower, blank),
                              over_time(subject, excerpt, own, strand.upper, blank));
    if (!band.points.empty()) bands.push_back(std::move(band));
    samples = samples.subspan(own.size());
  }
  return bands;
}

Plot close_up_plot(const Subject& subject, const results::Excerpt& excerpt,
                   const results::Entry& best, const Strand& strand) {
  constexpr std::size_t first_shown = 200;
  const std::span all(excerpt.close_up);
  const auto draw = [&](std::span<const std::size_t> samples) {
    return std::vector{
        over_time(subject, excerpt, samples, strand.targets,
                  {Trace::Style::target, subject.legend[subject.legend.target()].label,
                   subject.legend.target()}),
        over_time(subject, excerpt, samples, strand.predictions,
                  {Trace::Style::line, best.label, subject.series_of(best)})};
  };
  Plot plot{.id = "predictions" + strand.id,
            .traces = draw(all.last(std::min(all.size(), first_shown))),
            .height = excerpt.lanes.size() == 1 ? 300 : 220,
            .is_browsable = all.size() > 2};
  std::ranges::move(
      interval_bands(subject, excerpt, best, strand, all.last(std::min(all.size(), first_shown))),
      std::back_inserter(plot.traces));
  fit_axes(subject, excerpt, strand.name, plot);
  plot.traces = draw(all);
  for (const std::size_t start : std::vector(excerpt.breaks.rbegin(), excerpt.breaks.rend())) {
    const auto at = std::ranges::lower_bound(all, start) - all.begin();
    for (Trace& trace : plot.traces) {
      if (at > 0 && at < std::ssize(all))
        trace.points.insert(trace.points.begin() + at, {trace.points[at - 1].x, std::nan("")});
    }
  }
  const char* series = excerpt.lanes.size() == 1 ? " of one series" : " in one series";
  if (subject.dataset.group.empty()) series = "";
  plot.caption = fmt::format("The actual values{}{}, and what {} predicted before it saw them.",
                             of_strand(excerpt, strand.name), series, best.label);
  const results::Task& task = subject.dataset.task;
  if (task.first_lead > 0) plot.caption += " They are those of the longest lead.";
  if (task.given > 0) plot.caption += " In this free run it never saw them.";
  const std::vector<Trace> bands = interval_bands(subject, excerpt, best, strand, all);
  plot.traces.insert(plot.traces.end(), bands.begin(), bands.end());
  plot.band_level = task.interval.value_or(plot.band_level);
  if (!bands.empty())
    plot.caption += fmt::format(" The band is its {:g}% interval.", 100 * plot.band_level);
  if (!excerpt.breaks.empty())
    plot.caption +=
        fmt::format(" Of so long a run, {} stretches are kept.", excerpt.breaks.size() + 1);
  return plot;
}

Plot agreement_plot(const Subject& subject, const results::Excerpt& excerpt,
                    const results::Entry& best, const Strand& strand) {
  Trace cloud{Trace::Style::cloud, best.label, subject.series_of(best)};
  for (const std::size_t i : excerpt.overview)
    cloud.points.push_back({strand.targets[i], strand.predictions[i]});
  Plot plot{
      .id = "predictions" + strand.id,
      .caption = fmt::format("What {} predicted{} against the target, for {} of the scored "
                             "samples. An exact prediction lies on the line.",
                             best.label, of_strand(excerpt, strand.name), excerpt.overview.size()),
      .x = axis_around(strand.name, coordinates({cloud}, &Point::x), false),
      .y = axis_around("Prediction", coordinates({cloud}, &Point::y), false)};
  plot.traces = {
      {Trace::Style::guide, "Exact", {}, {{plot.x.low, plot.x.low}, {plot.x.high, plot.x.high}}},
      cloud};
  return plot;
}

Plot residual_plot(const Subject& subject, const results::Excerpt& excerpt,
                   const results::Entry& best, const std::vector<Strand>& parts,
                   std::size_t output) {
  const bool is_complex = parts.size() > 1;
  results::Curve residuals = parts[0].targets;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    residuals[i] -= parts[0].predictions[i];
    if (is_complex)
      residuals[i] = std::hypot(residuals[i], parts[1].targets[i] - parts[1].predictions[i]);
  }
  Plot plot{
      .id = numbered_id("residuals", output),
      .caption = fmt::format(
          "Residuals{}: {}the target less what {} predicted, for {} samples from all over the "
          "scored ones. A drift or a pattern here is something that it has not learned.",
          of_strand(excerpt, scored_name(subject.dataset, output)),
          is_complex ? "the size of " : "", best.label, excerpt.overview.size()),
      .traces = {over_time(subject, excerpt, excerpt.overview, residuals,
                           {Trace::Style::cloud, best.label, subject.series_of(best)})},
      .height = 220};
  fit_axes(subject, excerpt, is_complex ? "Size of the residual" : "Residual", plot);
  if (is_complex) plot.y.low = 0;
  plot.traces.push_back({Trace::Style::guide, "Exact", {}, {{plot.x.low, 0}, {plot.x.high, 0}}});
  return plot;
}

}  // namespace

Block prediction_block(const Subject& subject) {
  const results::Entry* best = best_shown(subject, false);
  if (best == nullptr) best = best_shown(subject, true);
  if (best == nullptr || !subject.dataset.excerpt) return {};
  const results::Excerpt& excerpt = *subject.dataset.excerpt;
  const std::size_t outputs = excerpt.lanes.back().output + 1;
  const auto draw = excerpt.close_up.empty() ? agreement_plot : close_up_plot;
  Block block{.heading = "Predictions"};
  for (std::size_t output = 0; output < outputs; ++output) {
    const std::vector<Strand> parts = strands_of(subject.dataset, excerpt, *best, output);
    for (const Strand& part : parts) block.plots.push_back(draw(subject, excerpt, *best, part));
    block.plots.push_back(residual_plot(subject, excerpt, *best, parts, output));
  }
  block.plots[0].caption += first_outputs_caption(subject.dataset, outputs);
  return block;
}

Block influence_block(const Subject& subject) {
  const results::Entry* best = best_shown(subject, false);
  if (best == nullptr || best->influence.size() < 2) return {};
  const results::Curve& influence = best->influence;
  std::vector<std::size_t> order = inputs_by_influence(*best);
  if (order.empty()) return {};
  order.resize(std::min(order.size(), most_named_inputs));

  Plot plot{
      .id = "inputs",
      .caption = fmt::format(
          "The inputs that mattered: how far the predictions of {}'s final model move when one "
          "input is shuffled among the samples. Inputs that say the same share the credit.{}",
          best->label,
          order.size() < influence.size()
              ? fmt::format(" These are the first {} of {}.", order.size(), influence.size())
              : ""),
      .y = {.low = -0.6, .high = static_cast<double>(order.size()) - 0.4},
      .height = 22 * static_cast<int>(order.size()) + 6};
  for (const std::size_t i : order) {
    const auto y = static_cast<double>(plot.y.names.size());
    const std::string& name = best->view.inputs[i];
    const InputWords words = input_in_words(subject.dataset, name);
    plot.y.names.push_back(words.subject + words.detail);
    const Point end{influence[i], y, fmt::format("{}: {}", name, significant(influence[i], 3))};
    plot.traces.push_back(
        {Trace::Style::bar, best->label, subject.series_of(*best), {{0, y, end.note}, end}});
    plot.traces.push_back({Trace::Style::dots, best->label, subject.series_of(*best), {end}});
  }
  plot.x = axis_around("Root mean square change", coordinates(plot.traces, &Point::x), false);
  plot.x.low = 0;
  return {.heading = "Inputs", .plots = {plot}};
}

}  // namespace kafbench::reports
