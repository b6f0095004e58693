#include "lines.hpp"

#include <algorithm>
#include <cmath>

namespace kafbench::reports {

bool leads_its_series(const Subject& subject, const results::Entry& entry) {
  return &entry == std::ranges::find_if(subject.placings.rows, [&](const results::Placing& row) {
                     return row.entry->series() == entry.series();
                   })->entry;
}

Plot over_samples(const results::Dataset& dataset, std::string id, std::vector<Trace> traces) {
  Plot plot{.id = std::move(id),
            .x = {"Sample", 0, static_cast<double>(dataset.protocol.samples)},
            .traces = std::move(traces),
            .is_over_samples = true,
            .unscored = static_cast<double>(dataset.protocol.unscored)};
  if (plot.unscored > 0)
    plot.rules.push_back(
        {plot.unscored, 0,
         dataset.protocol.kind == results::ProtocolKind::online ? "scored" : "frozen, scored"});
  for (const std::size_t change : dataset.changes)
    plot.rules.push_back({static_cast<double>(change), 0, "change"});
  return plot;
}

void use_chosen_scale(const Subject& subject, Plot& plot) {
  if (subject.dataset.presentation.in_decibels) {
    plot.y.title += " (dB)";
    return;
  }
  plot.y.low = 0;
  plot.y.high = std::pow(10, plot.y.high / 10);
  for (Trace& trace : plot.traces) {
    for (Point& point : trace.points) point.y = std::pow(10, point.y / 10);
  }
}

}  // namespace kafbench::reports
