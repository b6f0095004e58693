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
Plot error_rate_plot(const Subject& subject) {
  const results::ResolvedProtocol& protocol = subject.dataset.protocol;
  const auto symbols = static_cast<double>(protocol.runs * (protocol.samples - protocol.unscored));
  Plot plot{.id = "error-rates", .caption = "Bit error rate, on a logarithmic axis."};
  bool has_zero = false;
  for (const results::Placing& placing : subject.placings.rows) {
    const auto& rate = placing.summary.ber;
    if (!rate) continue;
    has_zero = has_zero || *rate == 0;
    plot.traces.push_back(
        {Trace::Style::dots,
         placing.entry->label,
         subject.series_of(*placing.entry),
         {{std::max(*rate, 0.5 / symbols), static_cast<double>(plot.y.names.size()),
           "BER " + significant(rate, 3)}}});
    plot.y.names.push_back(placing.entry->label);
  }
  plot.x = axis_around("Bit error rate", coordinates(plot.traces, &Point::x), true, 0.08);
  if (has_zero) {
    plot.x.low = 0.5 / symbols;
    plot.caption += " An algorithm without any error stands on the left edge.";
  }
  plot.y.low = -0.6;
  plot.y.high = static_cast<double>(plot.y.names.size()) - 0.4;
  plot.height = 24 * static_cast<int>(plot.y.names.size()) + 6;
  return plot;
}

}  // namespace

Block measures_block(const Subject& subject) {
  using results::Summary;
  Table table{.id = "measures",
              .caption = "Other measures of the error.",
              .columns = {{"Algorithm", Table::Column::Kind::name}}};
  for (const results::Placing& placing : subject.placings.rows)
    table.rows.push_back(subject.row_for(*placing.entry));
  const auto add = [&](const std::string& heading, std::optional<double> Summary::*figure,
                       const char* meaning) {
    if (std::ranges::none_of(subject.placings.rows,
                             [&](const auto& row) { return (row.summary.*figure).has_value(); }))
      return;
    table.columns.push_back({heading});
    table.caption += meaning;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const std::optional<double>& value = subject.placings.rows[i].summary.*figure;
      table.rows[i].cells.push_back(
          number_cell(heading.ends_with("(dB)") ? decibels(value) : significant(value, 4), value));
    }
  };
  add("MAE", &Summary::mae,
      " MAE is the mean absolute error, which a few large errors sway less than the RMSE.");
  add("BER", &Summary::ber,
      " BER is the share of symbols that differ from the sign of the prediction.");
  if (subject.dataset.presentation.shows_erle)
    add("ERLE (dB)", &Summary::erle_db,
        " ERLE is the power of the scored signal over that of the error, so higher is better.");
  add("MSD (dB)", &Summary::msd_db,
      " MSD is the squared distance of the final weights from the true ones; only a linear model "
      "has one.");
  if (table.columns.size() == 1) return {};
  Block block{.heading = "Other measures", .tables = {table}};
  if (Plot rates = error_rate_plot(subject); !rates.traces.empty())
    block.plots.push_back(std::move(rates));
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
      "{}. A curve has reached it once it is there and stays there on average for a twentieth of "
      "the {}.",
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
