// Predictions as points in the complex plane, about the symbols that they should be.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <results/signals.hpp>

#include "plain_words.hpp"
#include "subject.hpp"

namespace kafbench::reports {
namespace {

using results::Complex;

double larger_part(Complex value) {
  return std::max(std::abs(value.real()), std::abs(value.imag()));
}

// How far both axes go each way. All algorithms share it, so that their clouds compare by eye. It
// holds the symbols and nearly all the best one's points, so that no wild point shrinks the rest.
double reach_of(const results::Curve& symbol_parts, const std::vector<Complex>& best) {
  std::vector<double> sizes;
  for (const Complex point : best) {
    if (std::isfinite(std::abs(point))) sizes.push_back(larger_part(point));
  }
  std::ranges::sort(sizes);
  double reach = sizes.empty() ? 0 : 1.15 * sizes[sizes.size() * 99 / 100];
  // Many symbols lie close together, and need less room about them.
  const double margin = symbol_parts.size() / 2 > 16 ? 1.2 : 1.5;
  for (const double part : symbol_parts) reach = std::max(reach, margin * std::abs(part));
  return reach > 0 ? reach : 1;
}

// They are of all the scored samples and outputs, and not only of those that are drawn.
std::vector<std::string> radio_scores(const results::Entry& entry) {
  std::vector<std::string> scores;
  for (const auto& [name, label] : {std::pair{"ser", "SER "}, {"evm", "EVM "}}) {
    const results::Measure& measure = results::measure_called(name);
    if (const auto score = measure.score(entry))
      scores.push_back(label + score_phrase(measure, score));
  }
  return scores;
}

Panel constellation_panel(const Subject& subject, const results::Constellation& constellation,
                          const results::Entry& entry, std::size_t output, double reach) {
  const results::Dataset& dataset = subject.dataset;
  Trace cloud{Trace::Style::cloud, entry.label, subject.series_of(entry)};
  std::size_t outside = 0;
  for (const Complex point : results::constellation_points(constellation, entry, output)) {
    if (larger_part(point) <= reach) {
      cloud.points.push_back({point.real(), point.imag()});
    } else {
      ++outside;
    }
  }
  Trace symbols{Trace::Style::symbols, "Ideal symbol"};
  const results::Curve& parts = constellation.symbols[output];
  for (std::size_t at = 0; at < parts.size(); at += 2)
    symbols.points.push_back({parts[at], parts[at + 1]});

  const std::string name = scored_name(dataset, output);
  const std::string beyond =
      fmt::format("{} beyond the axes", grouped(static_cast<double>(outside)));
  const bool is_one = dataset.outputs.empty();
  Plot plot{.id = numbered_id(fmt::format("constellation-{}", &entry - dataset.entries.data() + 1),
                              output),
            .caption = fmt::format("Constellation of the last {} predictions of {}{}{}.",
                                   grouped(static_cast<double>(constellation.samples)), name,
                                   results::runs_differ(dataset) ? " in the first run" : "",
                                   outside > 0 ? ", with " + beyond : ""),
            .x = {"In-phase", -reach, reach},
            .y = {"Quadrature", -reach, reach},
            .traces = {std::move(cloud)},
            .subject = entry.label,
            .is_square = true};
  if (!parts.empty()) {
    plot.traces.push_back(std::move(symbols));
    plot.caption += " Crosses are the ideal symbols.";
  }
  std::vector<std::string> notes = is_one ? radio_scores(entry) : std::vector<std::string>();
  if (outside > 0) notes.push_back(beyond);
  return {.title = is_one ? entry.label : entry.label + ": " + name,
          .note = fmt::to_string(fmt::join(notes, " · ")),
          .series = subject.series_of(entry),
          .plot = std::move(plot)};
}

}  // namespace

Block constellation_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  const std::vector<const results::Entry*> drawn =
      results::constellation_entries(subject.results, dataset);
  if (drawn.empty() || !dataset.constellation) return {};
  const results::Constellation& constellation = *dataset.constellation;
  const std::size_t outputs = constellation.symbols.size();
  Block block{.heading = "Constellations"};
  for (std::size_t output = 0; output < outputs; ++output) {
    const double reach = reach_of(constellation.symbols[output],
                                  results::constellation_points(constellation, *drawn[0], output));
    for (const results::Entry* entry : drawn)
      block.panels.push_back(constellation_panel(subject, constellation, *entry, output, reach));
  }
  std::vector<std::string> others;
  for (const results::Placing& row : subject.placings.rows) {
    if (std::ranges::count(drawn, row.entry) == 0) others.push_back(row.entry->label);
  }
  block.panels_caption =
      fmt::format("The predictions of the last {} scored samples{}.{}{}{}{}",
                  grouped(static_cast<double>(constellation.samples)),
                  results::runs_differ(dataset) ? " of the first run" : "",
                  constellation.symbols[0].empty() ? "" : " Crosses are the ideal symbols.",
                  dataset.outputs.empty() && !radio_scores(*drawn[0]).empty()
                      ? " The figures are of all the scored samples."
                      : "",
                  first_outputs_caption(dataset, outputs),
                  others.empty() ? "" : " Not drawn: " + listed(others) + ".");
  return block;
}

}  // namespace kafbench::reports
