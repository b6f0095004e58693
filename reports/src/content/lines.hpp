// What the plots with a line for each algorithm share.
#pragma once

#include "subject.hpp"

namespace kafbench::reports {

/// False for the points of an algorithm's sweep, but for the best.
bool leads_its_series(const Subject& subject, const results::Entry& entry);

// `point(entry, i)` gives each of the `count(entry)` points of a line.
template <class Count, class MakePoint>
std::vector<Trace> lines(const Subject& subject, const Count& count, const MakePoint& point) {
  std::vector<Trace> traces;
  for (const results::Entry& entry : subject.dataset.entries) {
    Trace trace{leads_its_series(subject, entry) ? Trace::Style::line : Trace::Style::faint_line,
                entry.label, subject.series_of(entry)};
    const std::size_t points = count(entry);
    for (std::size_t i = 0; i < points; ++i) trace.points.push_back(point(entry, i));
    if (points > 0) traces.push_back(std::move(trace));
  }
  return traces;
}

/// With the unscored samples shaded, and the known changes marked.
Plot over_samples(const results::Dataset& dataset, std::string id, std::vector<Trace> traces);

/// For a plot of errors in decibels: leaves them so, or turns them into plain squares if the suite
/// asks for that, and ends the axis's title accordingly.
void use_chosen_scale(const Subject& subject, Plot& plot);

}  // namespace kafbench::reports
