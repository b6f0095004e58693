// What the plots with a line for each algorithm share.
#pragma once

#include "subject.hpp"

namespace kafbench::reports {

// `point(entry, i)` gives each of the `count(entry)` points of a line.
template <class Count, class MakePoint>
std::vector<Trace> lines(const Subject& subject, const Count& count, const MakePoint& point) {
  std::vector<Trace> traces;
  for (const results::Entry& entry : subject.dataset.entries) {
    Trace trace{Trace::Style::line, entry.label, subject.series_of(entry)};
    const std::size_t points = count(entry);
    for (std::size_t i = 0; i < points; ++i) trace.points.push_back(point(entry, i));
    if (points > 0) traces.push_back(std::move(trace));
  }
  return traces;
}

/// The outline of the band between two lines. It leaves out where either has a gap.
Trace band_between(const Trace& low, const Trace& high);

/// A sentence, after a space, on any bands that the plot has.
std::string band_caption(const Plot& plot);

/// Which references a chart draws.
struct ReferenceChart {
  results::Theorised curve = results::Theorised::mse;
  std::string setting;  ///< along its x axis; empty for the samples
  bool is_smoothed = false;
};

/// Their y is a mean square or a rate, and a level one has a point at each end of the axis.
std::vector<Trace> reference_lines(const Subject& subject, const ReferenceChart& chart,
                                   const Plot::Axis& x);

/// A sentence, after a space, on the algorithms for which the plot has no line.
std::string absence_caption(const Subject& subject, const Plot& plot);

/// A sentence, after a space, with the sources of those that the plot has.
std::string reference_caption(const Subject& subject, const Plot& plot);

/// Draws those, once their y is in decibels, and widens the axis so that each is seen.
void add_references(std::vector<Trace> references, Plot& plot);

/// With the unscored samples shaded, and the known changes marked.
Plot over_samples(const results::Dataset& dataset, std::string id, std::vector<Trace> traces);
/// Gives such a plot its time, once it is whole. Any other stays as it is.
void put_in_seconds(const results::Sound& sound, Plot& plot);

/// For a plot of errors in decibels: leaves them so, or turns them into plain squares if the suite
/// asks for that, and ends the axis's title accordingly.
void use_chosen_scale(const Subject& subject, Plot& plot);

}  // namespace kafbench::reports
