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

bool has_published(const std::vector<Contender>& all) {
  return std::ranges::any_of(all, [](const Contender& one) { return one.published.has_value(); });
}

std::string ranking_caption(const Subject& subject, bool has_spread) {
  const results::Measure& measure = subject.measure();
  const results::Dataset& dataset = subject.dataset;
  const std::string noun = measure_noun(dataset, measure);
  const bool has_no_one_unit = subject.is_by_rmse() && !dataset.outputs.empty();
  return fmt::format(
      "Ranking by {}{}{}. {}Lower is better. The gap is to the best {}{}. An NMSE of 0 dB is no "
      "better than the mean of the scored values. {}",
      noun,
      measure.traits.source == results::Measure::Source::weights ? "" : against_the_truth(dataset),
      results::runs_differ(dataset)
          ? fmt::format(" (mean{} of {} runs)", has_spread ? " ± standard deviation" : "",
                        grouped(static_cast<double>(dataset.protocol.runs)))
          : "",
      has_no_one_unit ? "" : measure.traits.meaning + std::string(" "), noun,
      measure.is_in_decibels() ? ", in the root of its power" : "",
      describe_test(dataset, subject.placings));
}

void add_published(const Subject& subject, const std::vector<Contender>& all, Table& table) {
  table.columns.push_back({subject.is_by_rmse() ? "Published" : "Published RMSE"});
  std::vector<std::string> sources;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::optional<results::Published>& figure = all[i].published;
    table.rows[i].cells.push_back(figure ? published_cell(*figure, sources) : Cell{});
  }
  table.caption += " Rows without a rank are quoted, and not tested.";
  for (std::size_t i = 0; i < sources.size(); ++i)
    table.sources += fmt::format(" [{}] {}.", i + 1, sources[i]);
}

void add_differences(const std::vector<Contender>& all, Table& table) {
  table.columns.push_back({"Difference"});
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto& [label, placing, figure] = all[i];
    table.rows[i].cells.push_back(
        figure && placing != nullptr ? difference_cell(placing->summary, *figure) : Cell{});
  }
  table.caption +=
      " A difference is this run's figure less the published one; “sd” counts published standard "
      "deviations.";
}

Table ranking_table(const Subject& subject, std::vector<Contender> all,
                    const std::vector<std::string>& names, ScoreTable::Width width) {
  const auto has = [&](const char* name) { return std::ranges::count(names, name) > 0; };
  if (!has("published"))
    std::erase_if(all, [](const Contender& one) { return one.placing == nullptr; });
  const ScoreTable scores(subject.results, subject.dataset, subject.placings, names, width);
  const bool has_spread = subject.is_by_rmse() && width == ScoreTable::Width::page &&
                          (has("score") || has("rmse")) && !has("rmse_std");
  Table table{.id = "ranking",
              .caption = ranking_caption(subject, has_spread),
              .columns = scores.columns()};
  for (const auto& [label, placing, published] : all) {
    if (placing != nullptr) {
      table.rows.push_back({scores.cells(*placing), subject.series_of(*placing->entry)});
      continue;
    }
    table.rows.push_back({.cells = {{}, cell(label)}, .is_quoted = true});
    if (table.columns.size() > 2)
      table.rows.back().cells.push_back({.columns = table.columns.size() - 2});
  }
  if (has("time")) table.caption += interpreted_caution(subject.results, subject.dataset);
  if (has("published")) add_published(subject, all, table);
  if (has("difference")) add_differences(all, table);
  return table;
}

// Unless the suite chooses the columns, a paper has few enough to fit one of its own.
Table ranking_table(const Subject& subject, const std::vector<Contender>& all) {
  using Width = ScoreTable::Width;
  std::vector<std::string> names = subject.dataset.presentation.columns;
  if (!names.empty()) return ranking_table(subject, all, names, Width::page);
  names = ScoreTable::usual_columns(subject.dataset);
  std::vector<std::string> few{"score", "interval", "verdict"};
  if (has_published(all)) {
    names.insert(names.end(), {"published", "difference"});
    few = {"score", "verdict", "published"};
  }
  Table table = ranking_table(subject, all, names, Width::page);
  table.abridged = {ranking_table(subject, all, few, Width::column)};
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
      .caption = measure_label(subject.dataset, measure) +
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
  plot.x.title = measure_label(subject.dataset, measure);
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
