#include "service.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <reports/wording.hpp>

#include "plain_words.hpp"
#include "subject.hpp"

namespace kafbench::reports {

namespace {

std::string tell_arrival(const results::Dataset& dataset) {
  const std::string target =
      dataset.outputs.empty() ? "value of " + column_words(dataset.target) : "target";
  if (dataset.task.given > 0)
    return fmt::format("no {} is known after the first {} of the test", target, dataset.task.given);
  if (dataset.task.delay > 1)
    return fmt::format("each {} is known {} after its own row", target,
                       span_of(dataset, dataset.delay()));
  if (dataset.delay() > 1)
    return fmt::format("each {} is known as soon as it has happened", target);
  return fmt::format("each {} is known before the next is predicted", target);
}

// Empty unless it has a value for each lead.
results::Curve lead_curve(const results::Dataset& dataset, const results::Entry& entry,
                          const std::string& name) {
  const auto found = entry.curves.find(name);
  const bool fits = found != entry.curves.end() && dataset.task.first_lead > 0 &&
                    !found->second.empty() &&
                    dataset.task.first_lead + found->second.size() ==
                        static_cast<std::size_t>(dataset.horizon) + 1;
  return fits && results::status_of(entry) == results::Status::ok ? found->second
                                                                  : results::Curve();
}

std::string percent(double share) { return fmt::format("{:.1f}%", 100 * share); }

}  // namespace

std::string tell_assumptions(const results::Results& results, const results::Dataset& dataset,
                             const results::Entry& best) {
  constexpr std::size_t most_named = 4;
  const bool is_frozen = dataset.protocol.kind != results::ProtocolKind::online;
  const bool reads_targets =
      best.follows_target || best.view.difference || best.view.target_difference ||
      std::ranges::any_of(best.view.inputs, [&](const std::string& term) {
        const auto& targets =
            dataset.outputs.empty() ? std::vector{dataset.target} : dataset.outputs;
        return std::ranges::any_of(targets, [&](const std::string& target) {
          return term == target || term.starts_with(target + "[") || term == "last(" + target + ")";
        });
      });
  std::vector<std::string> clauses;
  if (!is_frozen || reads_targets || dataset.task.given > 0)
    clauses.push_back(tell_arrival(dataset));
  const std::vector<std::string> names = inputs_of_same_row(dataset, best);
  if (!names.empty() && !results.plugin_of(best).is_baseline.value_or(false))
    clauses.push_back(fmt::format(
        "{} {} known {}",
        names.size() > most_named ? fmt::format("{} other columns", names.size()) : listed(names),
        names.size() == 1 ? "is" : "are",
        dataset.horizon > 0 ? "that far ahead" : "for the row that is predicted"));
  if (is_frozen && dataset.task.given == 0) clauses.emplace_back("nothing more is learned");
  return fmt::format("The score assumes that {}.", fmt::join(clauses, ", and that "));
}

std::string tell_unfed(const results::Dataset& dataset, const results::Placings& placings) {
  const results::Measure& measure = *placings.measure;
  const results::Placing& best = placings.rows.front();
  if (!best.entry->unfed || !best.score) return "";
  const std::optional<double> score = best.entry->unfed->score;
  const std::string outcome =
      score ? fmt::format("it would score {}", amount_text(measure, score)) : "it would diverge";
  const char* start = "no more targets came after the unscored rows, and it ran on frozen,";
  if (score && measure.size_of(*score) <= 2 * measure.size_of(*best.score))
    return fmt::format("If {} {}.", start, outcome);
  const bool may_be_late = dataset.horizon <= 1 && dataset.task.delay == 0;
  return fmt::format(
      "But it leans on new targets: if {} {}.{}", start, outcome,
      may_be_late ? " If they will come late or never, compare with --delay or --simulate." : "");
}

std::string tell_leads_and_intervals(const results::Dataset& dataset, const results::Entry& best) {
  std::vector<std::string> sentences;
  if (const results::Curve mse = lead_curve(dataset, best, "lead mse"); !mse.empty())
    sentences.push_back(
        fmt::format("Its RMSE is {} at the first lead, and {} at the last.",
                    amount_text(results::default_measure(), std::sqrt(mse.front())),
                    amount_text(results::default_measure(), std::sqrt(mse.back()))));
  if (const auto coverage = results::mean_figure(best, "interval_coverage");
      coverage && dataset.task.interval)
    sentences.push_back(fmt::format("Its {:g}% intervals held {} of the targets.",
                                    100 * *dataset.task.interval, percent(*coverage)));
  return fmt::to_string(fmt::join(sentences, " "));
}

Block lead_block(const Subject& subject) {
  Plot plot{
      .id = "leads",
      .caption =
          "The RMSE at each lead, on the same targets. The score is taken over all the leads."};
  for (const results::Entry& entry : subject.dataset.entries) {
    Trace trace{Trace::Style::line, entry.label, subject.series_of(entry)};
    for (const double mse : lead_curve(subject.dataset, entry, "lead mse"))
      trace.points.push_back(
          {static_cast<double>(subject.dataset.task.first_lead + trace.points.size()),
           std::sqrt(mse)});
    if (!trace.points.empty()) plot.traces.push_back(std::move(trace));
  }
  if (plot.traces.empty()) return {};
  plot.x = axis_around("Lead (rows)", coordinates(plot.traces, &Point::x), false, 0.01);
  plot.y = axis_around("RMSE", coordinates(plot.traces, &Point::y), false);
  plot.y.low = 0;
  return {.heading = "Error against the lead", .plots = {plot}};
}

Block interval_block(const Subject& subject) {
  const std::optional<double> level = subject.dataset.task.interval;
  if (!level) return {};
  Table table{
      .id = "intervals",
      .caption = fmt::format("Intervals that should hold {:g}% of the targets, each from its "
                             "model's own recent errors. Of two that do, the narrower says more. "
                             "An alarm is a target far outside its interval.",
                             100 * *level),
      .columns = {
          {"Algorithm", Table::Column::Kind::name}, {"Coverage"}, {"Mean width"}, {"Alarms"}}};
  for (const results::Placing& placing : subject.placings.rows) {
    const auto coverage = results::mean_figure(*placing.entry, "interval_coverage");
    const auto width = results::mean_figure(*placing.entry, "interval_width");
    const auto alarms = results::mean_figure(*placing.entry, "alarm_rate");
    if (!coverage || !alarms) continue;
    Table::Row& row = table.rows.emplace_back(subject.row_for(*placing.entry));
    row.cells.push_back(number_cell(percent(*coverage), coverage));
    row.cells.push_back(number_cell(significant(width, 4), width));
    row.cells.push_back(number_cell(fmt::format("{:.2f}%", 100 * *alarms), alarms));
  }
  return table.rows.empty() ? Block{} : Block{.heading = "Intervals", .tables = {table}};
}

}  // namespace kafbench::reports
