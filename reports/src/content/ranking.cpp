#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scores.hpp"
#include "subject.hpp"

namespace kafbench::reports {
namespace {

// An algorithm that was run, a published figure, or both.
struct Contender {
  std::string label;
  const results::Placing* placing = nullptr;
  std::optional<results::Published> published;
};

std::vector<Contender> contenders(const Subject& subject) {
  std::vector<Contender> all;
  for (const results::Placing& row : subject.placings.rows)
    all.push_back({row.entry->label, &row, row.entry->published});
  for (const results::Published& figure : subject.dataset.references)
    all.push_back({.label = figure.label, .published = figure});
  // Published figures are RMSEs, so under another measure they come last.
  if (!subject.is_by_rmse()) return all;
  std::ranges::stable_sort(all, {}, [](const Contender& one) {
    const bool is_quoted = one.placing == nullptr && one.published;
    return (is_quoted ? published_rmse(*one.published) : one.placing->summary.rmse)
        .value_or(HUGE_VAL);
  });
  return all;
}

// A published figure keeps the digits that it was given with.
Cell published_cell(const results::Published& figure, std::vector<std::string>& sources) {
  std::string text = decibels(figure.mse_db) + " dB";
  if (figure.rmse)
    text =
        figure.rmse_std ? with_spread(figure.rmse, figure.rmse_std) : fmt::to_string(*figure.rmse);
  Cell made = number_cell(text, published_rmse(figure));
  if (figure.source.empty()) return made;
  if (std::ranges::count(sources, figure.source) == 0) sources.push_back(figure.source);
  made.spans.push_back(
      {fmt::format("[{}]", std::ranges::find(sources, figure.source) - sources.begin() + 1),
       Span::Kind::muted});
  return made;
}

Cell difference_cell(const results::Summary& ours, const results::Published& theirs) {
  if (!ours.rmse || !ours.mse_db) return {};
  const double gap =
      theirs.rmse ? *ours.rmse - *theirs.rmse : *ours.mse_db - theirs.mse_db.value_or(0);
  const char* sign = gap < 0 ? "−" : "+";
  if (!theirs.rmse) return number_cell(fmt::format("{}{:.2f} dB", sign, std::abs(gap)), gap);
  std::string text = sign + significant(std::abs(gap), 2);
  if (theirs.rmse_std.value_or(0) > 0)
    text += fmt::format(" ({:.1f} sd)", std::abs(gap) / theirs.rmse_std.value_or(1));
  return number_cell(text, gap);
}

Table ranking_table(const Subject& subject, const std::vector<Contender>& all) {
  Table table{.id = "ranking", .columns = score_columns(subject.dataset)};
  const std::size_t scores = table.columns.size() - 2;
  const bool any_published =
      std::ranges::any_of(all, [](auto& one) { return one.published.has_value(); });
  if (any_published)
    table.columns.insert(table.columns.end(),
                         {{subject.is_by_rmse() ? "Published" : "Published RMSE"}, {"Difference"}});
  std::vector<std::string> sources;
  for (const auto& [label, placing, published] : all) {
    Table::Row row =
        placing != nullptr
            ? Table::Row{score_cells(subject.results, subject.dataset, subject.placings, *placing),
                         subject.series_of(*placing->entry)}
            : Table::Row{.cells = {{}, cell(label), {.columns = scores}}, .is_quoted = true};
    if (any_published) {
      row.cells.push_back(published ? published_cell(*published, sources) : Cell{});
      row.cells.push_back(
          published && placing != nullptr ? difference_cell(placing->summary, *published) : Cell{});
    }
    table.rows.push_back(std::move(row));
  }
  const results::Measure& measure = subject.measure();
  const bool has_truth =
      !subject.dataset.truth.empty() && measure.traits.source != results::Measure::Source::weights;
  table.caption = fmt::format(
      "Ranking by {}{}{}. {} Lower is better. The gap is to the best {}{}. An NMSE of 0 dB is no "
      "better than the mean of the scored values. {}",
      measure.traits.noun, has_truth ? " against " + subject.dataset.truth : "",
      results::runs_differ(subject.dataset)
          ? fmt::format(" (mean{} of {} runs)", subject.is_by_rmse() ? " ± standard deviation" : "",
                        grouped(static_cast<double>(subject.dataset.protocol.runs)))
          : "",
      measure.traits.meaning, measure.traits.noun,
      measure.is_in_decibels() ? ", in the root of its power" : "",
      describe_test(subject.dataset, subject.placings));
  if (any_published) {
    table.caption +=
        " Rows without a rank are quoted, and not tested. A difference is this run's figure less "
        "the published one; “sd” counts published standard deviations.";
  }
  for (std::size_t i = 0; i < sources.size(); ++i)
    table.sources += fmt::format(" [{}] {}.", i + 1, sources[i]);
  return table;
}

void add_score(const Subject& subject, const results::Placing& placing, double y,
               std::vector<Trace>& traces) {
  const Series series = subject.series_of(*placing.entry);
  const std::string& label = placing.entry->label;
  const results::Measure& measure = subject.measure();
  if (!placing.summary.is_ok()) {
    traces.push_back(
        {Trace::Style::stopped, label, series, {{HUGE_VAL, y, placing.summary.problem}}});
  }
  if (!placing.score) return;
  std::string note = fmt::format(
      "{} {}", measure.traits.label,
      subject.is_by_rmse() ? significant(placing.score, 5) : score_text(measure, placing.score));
  if (!subject.has_accuracy(placing)) {
    traces.push_back({Trace::Style::off_scale, label, series, {{HUGE_VAL, y, note}}});
    return;
  }
  if (const auto& interval = placing.interval) {
    note += fmt::format(" ({})", interval_text(measure, interval));
    traces.push_back(
        {Trace::Style::bar, label, series, {{interval->low, y, note}, {interval->high, y, note}}});
  }
  traces.push_back({Trace::Style::dots, label, series, {{*placing.score, y, note}}});
}

void add_quoted(const std::string& label, const results::Published& figure, double y,
                std::vector<Trace>& traces) {
  const double rmse = published_rmse(figure).value_or(0);
  const std::string note = "published: " + with_spread(rmse, figure.rmse_std);
  if (const auto& spread = figure.rmse_std) {
    traces.push_back({Trace::Style::quoted_bar,
                      label,
                      {},
                      {{std::max(rmse - *spread, 0.0), y, note}, {rmse + *spread, y, note}}});
  }
  traces.push_back({Trace::Style::quoted_dots, label, {}, {{rmse, y, note}}});
}

Plot::Axis score_axis(const results::Measure& measure, const std::vector<Trace>& traces) {
  std::vector<double> scores;
  for (const Trace& trace : traces) {
    if (trace.points.size() == 1 && std::isfinite(trace.points[0].x))
      scores.push_back(trace.points[0].x);
  }
  if (scores.empty()) scores = {0};  // an exact fit is −∞ dB
  const auto [least, greatest] = std::ranges::minmax(scores);
  return axis_around(measure.traits.label, coordinates(traces, &Point::x),
                     !measure.is_in_decibels() && least > 0 && greatest > 8 * least);
}

Plot ranking_plot(const Subject& subject, std::vector<Contender> all) {
  const results::Measure& measure = subject.measure();
  if (!subject.is_by_rmse()) {
    std::erase_if(all, [](const Contender& one) {
      return one.placing == nullptr || (one.placing->summary.is_ok() && !one.placing->score);
    });
    for (Contender& one : all) one.published.reset();
  }
  Plot plot{
      .id = "scores",
      .caption = std::string(measure.traits.label) +
                 " with its 95% interval. Two intervals can overlap where the test, which pairs "
                 "the errors, still finds a difference.",
      .y = {.low = -0.6, .high = static_cast<double>(all.size()) - 0.4},
      .height = 24 * static_cast<int>(all.size()) + 6};
  bool any_published = false;
  for (const auto& [label, placing, published] : all) {
    const auto y = static_cast<double>(plot.y.names.size());
    plot.y.names.push_back(label);
    const double shift = placing != nullptr && published ? 0.17 : 0;
    if (published) add_quoted(label, *published, y + shift, plot.traces);
    if (placing != nullptr) add_score(subject, *placing, y - shift, plot.traces);
    any_published = any_published || published;
  }
  plot.x = score_axis(measure, plot.traces);
  bool any_beyond = false;
  for (Trace& trace : plot.traces) {
    any_beyond = any_beyond || trace.points[0].x == HUGE_VAL;
    for (Point& point : trace.points) point.x = std::clamp(point.x, plot.x.low, plot.x.high);
  }
  if (any_published)
    plot.caption += " Hollow diamonds are published figures, ± one standard deviation.";
  if (any_beyond)
    plot.caption +=
        " On the right edge, a cross diverged or failed, and a hollow triangle is off the scale.";
  return plot;
}

}  // namespace

Block ranking_block(const Subject& subject) {
  const std::vector<Contender> all = contenders(subject);
  Block block{.heading = "Ranking", .tables = {ranking_table(subject, all)}};
  // An error rate has a chart of its own.
  if (subject.placings.rows.front().score && !subject.measure().counts_errors())
    block.plots = {ranking_plot(subject, all)};
  return block;
}

}  // namespace kafbench::reports
