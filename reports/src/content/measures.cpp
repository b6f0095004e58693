// The tables of what an RMSE leaves out: convergence, tracking and calibration.
#include <fmt/format.h>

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

}  // namespace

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
      "Read from the learning curves{}, so the counts are as coarse as their points. The steady "
      "state is the mean over the last fifth of {}. The threshold is the same for all algorithms: "
      "{}. A curve has reached it once it is there and stays there on average for a twentieth of "
      "the {}.",
      dataset.protocol.kind == "online" ? "" : " while the models train",
      changes ? "each stretch between known changes" : "the samples that are learned",
      dataset.threshold_db
          ? "the suite sets it"
          : "3 dB over their median steady state, baselines apart, and at most 0 dB",
      changes ? "stretch" : "samples");
  return {.heading = changes ? "Convergence and tracking" : "Convergence", .tables = {table}};
}

Block calibration_block(const Subject& subject) {
  Table table{.id = "calibration",
              .caption =
                  "For the plugins that offer a variance, taken as that of a Gaussian and asked "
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
