// What the best algorithm predicted, where it went wrong, and what it went by.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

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

// `values` are beside the excerpt's samples.
Trace over_time(const Subject& subject, const results::Excerpt& excerpt,
                const std::vector<std::size_t>& samples, const results::Curve& values,
                Trace trace) {
  for (const std::size_t i : samples) {
    const double time = excerpt.times[i];
    std::string when = fmt::format("{} {}", subject.dataset.time.empty() ? "Row" : "Time", time);
    if (excerpt.has_dates) when = date_text(time, std::fmod(time, 86400) != 0);
    trace.points.push_back({excerpt.has_dates ? 1000 * time : time, values[i],
                            fmt::format("{}: {}", when, significant(values[i], 5))});
  }
  return trace;
}

void fit_axes(const Subject& subject, const results::Excerpt& excerpt, std::string title,
              Plot& plot) {
  const std::string& time = subject.dataset.time;
  plot.x =
      axis_around(time.empty() ? "Row" : time, coordinates(plot.traces, &Point::x), false, 0.01);
  plot.x.is_time = excerpt.has_dates;
  plot.y = axis_around(std::move(title), coordinates(plot.traces, &Point::y), false);
}

std::string scored_name(const results::Dataset& dataset) {
  const std::string& name = dataset.truth.empty() ? dataset.target : dataset.truth;
  return name.find_first_not_of("0123456789") == std::string::npos ? "Column " + name : name;
}

Plot close_up_plot(const Subject& subject, const results::Excerpt& excerpt,
                   const results::Entry& best) {
  Plot plot{.id = "predictions", .height = 300};
  for (const auto style : {Trace::Style::front, Trace::Style::cloud})
    plot.traces.push_back(
        over_time(subject, excerpt, excerpt.close_up, excerpt.targets, {style, "Target"}));
  plot.traces.push_back(over_time(subject, excerpt, excerpt.close_up, best.excerpt,
                                  {Trace::Style::line, best.label, subject.series_of(best)}));
  fit_axes(subject, excerpt, scored_name(subject.dataset), plot);
  plot.caption = fmt::format(
      "The target, in grey, and what {} predicted before it saw it, over the last {} samples{}.",
      best.label, excerpt.close_up.size(), subject.dataset.group.empty() ? "" : " of one series");
  return plot;
}

Plot agreement_plot(const Subject& subject, const results::Excerpt& excerpt,
                    const results::Entry& best) {
  Trace cloud{Trace::Style::cloud, best.label, subject.series_of(best)};
  for (const std::size_t i : excerpt.overview)
    cloud.points.push_back({excerpt.targets[i], best.excerpt[i]});
  Plot plot{.id = "predictions",
            .caption = fmt::format("What {} predicted against the target, for {} of the scored "
                                   "samples. An exact prediction lies on the line.",
                                   best.label, excerpt.overview.size()),
            .x = axis_around(scored_name(subject.dataset), coordinates({cloud}, &Point::x), false),
            .y = axis_around("Prediction", coordinates({cloud}, &Point::y), false)};
  plot.traces = {
      {Trace::Style::front, "Exact", {}, {{plot.x.low, plot.x.low}, {plot.x.high, plot.x.high}}},
      cloud};
  return plot;
}

Plot residual_plot(const Subject& subject, const results::Excerpt& excerpt,
                   const results::Entry& best) {
  results::Curve residuals = excerpt.targets;
  for (std::size_t i = 0; i < residuals.size(); ++i) residuals[i] -= best.excerpt[i];
  Plot plot{.id = "residuals",
            .caption = fmt::format(
                "Residuals: the target less what {} predicted, for {} samples from all over the "
                "scored ones. A drift or a pattern here is something that it has not learned.",
                best.label, excerpt.overview.size()),
            .traces = {over_time(subject, excerpt, excerpt.overview, residuals,
                                 {Trace::Style::cloud, best.label, subject.series_of(best)})},
            .height = 220};
  fit_axes(subject, excerpt, "Residual", plot);
  plot.traces.push_back({Trace::Style::front, "Exact", {}, {{plot.x.low, 0}, {plot.x.high, 0}}});
  return plot;
}

}  // namespace

Block prediction_block(const Subject& subject) {
  const results::Entry* best = best_shown(subject, false);
  if (best == nullptr) best = best_shown(subject, true);
  if (best == nullptr || !subject.dataset.excerpt) return {};
  const results::Excerpt& excerpt = *subject.dataset.excerpt;
  return {.heading = "Predictions",
          .plots = {excerpt.close_up.empty() ? agreement_plot(subject, excerpt, *best)
                                             : close_up_plot(subject, excerpt, *best),
                    residual_plot(subject, excerpt, *best)}};
}

Block influence_block(const Subject& subject) {
  const results::Entry* best = best_shown(subject, false);
  if (best == nullptr || best->influence.size() < 2) return {};
  const results::Curve& influence = best->influence;
  std::vector<std::size_t> order(influence.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return !std::isfinite(influence[i]); });
  if (order.empty()) return {};
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return influence[i]; });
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
    const std::string& name = plot.y.names.emplace_back(best->view.inputs[i]);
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
