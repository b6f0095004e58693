// What an RMSE leaves out: other measures of the error, convergence, tracking and calibration.
#include <fmt/format.h>

#include <algorithm>
#include <results/convergence.hpp>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

void add_settling(const results::Settling& settling, Table::Row& row) {
  if (settling.samples) {
    const auto samples = static_cast<double>(*settling.samples);
    row.cells.push_back(number_cell(grouped(samples), samples));
  } else {
    row.cells.push_back(cell(settling.steady_db ? "never" : "–", Span::Kind::muted));
  }
  row.cells.push_back(number_cell(decibels(settling.steady_db), settling.steady_db));
}

// An error rate of 0 has no place on a logarithmic axis, so it stands on the edge.
Plot error_rate_plot(const Subject& subject, const results::Placings& rates) {
  const results::Measure& measure = *rates.measure;
  const double least = 0.5 / rates.rows[0].count.value_or(results::Count{}).decisions;
  Plot plot{.id = "error-rates",
            .caption = fmt::format("{} with its 95% interval, on a logarithmic axis.",
                                   capitalised(measure.traits.noun))};
  bool has_zero = false;
  for (const results::Placing& placing : rates.rows) {
    if (!placing.score || !placing.interval) continue;
    has_zero = has_zero || *placing.score == 0;
    const std::string note =
        fmt::format("{} {} ({})", measure.traits.label, score_text(measure, placing.score),
                    count_text(placing.count));
    const auto at = [&](double rate) {
      return Point{std::max(rate, least), static_cast<double>(plot.y.names.size()), note};
    };
    const std::string& label = placing.entry->label;
    const Series series = subject.series_of(*placing.entry);
    plot.traces.push_back({Trace::Style::bar,
                           label,
                           series,
                           {at(placing.interval->low), at(placing.interval->high)}});
    plot.traces.push_back({Trace::Style::dots, label, series, {at(*placing.score)}});
    plot.y.names.push_back(label);
  }
  plot.x = axis_around(capitalised(measure.traits.noun), coordinates(plot.traces, &Point::x), true,
                       0.08);
  if (has_zero) {
    plot.x.low = least;
    plot.caption += " An algorithm without any error stands on the left edge.";
  }
  plot.y.low = -0.6;
  plot.y.high = static_cast<double>(plot.y.names.size()) - 0.4;
  plot.height = 24 * static_cast<int>(plot.y.names.size()) + 6;
  return plot;
}

}  // namespace

Block measures_block(const Subject& subject) {
  Block block{.heading = "Other measures"};
  Table table{.id = "measures",
              .caption = "Other measures of the error.",
              .columns = {{"Algorithm", Table::Column::Kind::name}}};
  for (const results::Placing& placing : subject.placings.rows)
    table.rows.push_back(subject.row_for(*placing.entry));
  const auto add = [&](const std::string& heading, const auto& cell_of) {
    table.columns.push_back({heading});
    for (std::size_t i = 0; i < table.rows.size(); ++i)
      table.rows[i].cells.push_back(cell_of(subject.placings.rows[i]));
  };
  for (const results::Measure* measure : results::all_measures()) {
    if (!measure->traits.is_listed) continue;
    const results::Placings others = results::place(subject.dataset, *measure);
    if (!others.rows[0].score) continue;
    table.caption += fmt::format(" {}", measure->traits.meaning);
    add(measure->traits.label, [&](const results::Placing& row) {
      const std::optional<double>& score = others.of(*row.entry).score;
      return number_cell(score_text(*measure, score), score);
    });
    if (!measure->counts_errors()) continue;
    add("Errors", [&](const results::Placing& row) {
      return number_cell(count_text(others.of(*row.entry).count), others.of(*row.entry).score);
    });
    add("95% interval", [&](const results::Placing& row) {
      return number_cell(interval_text(*measure, others.of(*row.entry).interval),
                         others.of(*row.entry).score);
    });
    block.plots.emplace_back(error_rate_plot(subject, others)).shows_measure =
        measure == &subject.measure();
  }
  if (subject.dataset.presentation.shows_erle && subject.placings.rows[0].summary.erle_db) {
    table.caption +=
        " ERLE is the power of the scored signal over that of the error, so higher is better.";
    add("ERLE (dB)", [](const results::Placing& row) {
      return number_cell(decibels(row.summary.erle_db), row.summary.erle_db);
    });
  }
  if (table.columns.size() == 1) return {};
  block.tables = {table};
  return block;
}

Block convergence_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  const std::vector<results::Phase> phases = results::phases(subject.results, dataset);
  Table table{.id = "convergence", .columns = {{"Algorithm", Table::Column::Kind::name}}};
  for (const results::Phase& phase : phases) {
    const std::string threshold = decibels(phase.threshold_db);
    const std::string start = grouped(static_cast<double>(phase.first));
    table.columns.push_back({phase.first == 0
                                 ? fmt::format("Samples to {} dB", threshold)
                                 : fmt::format("Recovery to {} dB after {}", threshold, start)});
    table.columns.push_back({phase.first == 0 ? "Steady state (dB)"
                                              : fmt::format("Steady state after {} (dB)", start)});
  }
  for (const results::Placing& placing : subject.placings.rows) {
    Table::Row& row = table.rows.emplace_back(subject.row_for(*placing.entry));
    for (const results::Phase& phase : phases)
      add_settling(phase.entries[placing.entry - dataset.entries.data()], row);
  }
  const bool changes = phases.size() > 1;
  table.caption = fmt::format(
      "Convergence, in decibels of the {}. It is read from the learning curves{}, so the counts "
      "are as coarse as their points. The steady "
      "state is the mean over the last fifth of {}. The threshold is the same for all algorithms: "
      "{}. A curve has reached it once it is there, and every twentieth of the {} from then on is "
      "there too.",
      subject.variance > 0 ? "NMSE" : "MSE",
      dataset.protocol.kind == results::ProtocolKind::online ? "" : " while the models train",
      changes ? "each stretch between known changes" : "the samples that are learned",
      dataset.threshold_db
          ? "the suite sets it"
          : "3 dB over their median steady state, baselines apart, and at most 0 dB",
      changes ? "stretch" : "samples");
  return {.heading = changes ? "Convergence and tracking" : "Convergence", .tables = {table}};
}

Block calibration_block(const Subject& subject) {
  Table table{
      .id = "calibration",
      .caption =
          "Calibration of the predictive variance. It is taken as that of a Gaussian, and asked "
          "for before each scored target is seen. Coverage should be near 95%. The log "
          "density is a mean in nats, in the target's own units, and higher is better; it "
          "is missing if a variance was not positive.",
      .columns = {{"Algorithm", Table::Column::Kind::name},
                  {"Coverage of the 95% interval"},
                  {"Log predictive density"}}};
  for (const results::Placing& placing : subject.placings.rows) {
    const results::Summary& summary = placing.summary;
    if (!summary.coverage) continue;
    Table::Row& row = table.rows.emplace_back(subject.row_for(*placing.entry));
    row.cells.push_back(
        number_cell(fmt::format("{:.1f}%", 100 * *summary.coverage), summary.coverage));
    row.cells.push_back(number_cell(significant(summary.log_density, 4), summary.log_density));
  }
  return table.rows.empty() ? Block{} : Block{.heading = "Predictive intervals", .tables = {table}};
}

}  // namespace kafbench::reports
