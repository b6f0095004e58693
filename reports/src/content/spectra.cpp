// At which frequencies the target has its power, and what each algorithm leaves of that.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <results/signals.hpp>

#include "lines.hpp"
#include "plain_words.hpp"

namespace kafbench::reports {
namespace {

struct FrequencyUnit {
  const char* name;
  double size = 1;
};

FrequencyUnit frequency_unit(const results::Spectra& spectra) {
  if (!spectra.sample_rate) return {"cycles a sample"};
  for (const FrequencyUnit unit : {FrequencyUnit{"GHz", 1e9}, {"MHz", 1e6}, {"kHz", 1e3}}) {
    if (*spectra.sample_rate >= 4 * unit.size) return unit;
  }
  return {"Hz"};
}

Trace spectral_trace(const results::Spectra& spectra, const results::Curve& densities,
                     std::size_t output, Trace trace) {
  const double unit = frequency_unit(spectra).size;
  for (const auto& [frequency, density] : results::spectral_lines(spectra, densities, output))
    trace.points.push_back({frequency / unit, 10 * std::log10(density)});
  return trace;
}

// An exact fit leaves only rounding, some 300 dB down, which would flatten all else.
void fit_density_axis(std::string title, const std::vector<double>& levels, Plot& plot) {
  constexpr double widest_db = 140;
  plot.y = axis_around(title, levels, false, 0);
  plot.y = axis_around(std::move(title),
                       {std::max(plot.y.low, plot.y.high - widest_db), plot.y.high}, false);
  std::vector<std::string> unseen;
  for (const Trace& trace : plot.traces) {
    const auto inside = std::ranges::count_if(trace.points, [&](const Point& point) {
      return point.y >= plot.y.low && point.y <= plot.y.high;
    });
    if (2 * inside < std::ssize(trace.points)) unseen.push_back(trace.label);
  }
  if (!unseen.empty()) plot.caption += fmt::format(" Mostly off the scale: {}.", listed(unseen));
}

Plot spectrum_plot(const Subject& subject, const results::Spectra& spectra, std::size_t output) {
  const results::Dataset& dataset = subject.dataset;
  const Series target = subject.legend.target();
  const FrequencyUnit unit = frequency_unit(spectra);
  const double edge = spectra.sample_rate.value_or(1) / unit.size / 2;
  Plot plot{
      .id = numbered_id("spectrum", output),
      .x = {fmt::format("Frequency ({})", unit.name), spectra.is_real ? 0 : -edge, edge},
      .traces = {spectral_trace(spectra, spectra.target, output,
                                {Trace::Style::target, subject.legend[target].label, target})},
      .height = 340};
  std::vector<double> levels = coordinates(plot.traces, &Point::y);
  for (const results::Entry& entry : dataset.entries) {
    if (entry.spectrum.empty()) continue;
    plot.traces.push_back(
        spectral_trace(spectra, entry.spectrum, output,
                       {Trace::Style::line, entry.label, subject.series_of(entry)}));
    if (!subject.is_on_scale(subject.placing_of(entry))) continue;
    for (const Point& point : plot.traces.back().points) levels.push_back(point.y);
  }
  plot.caption =
      fmt::format("Power spectral density of the actual {}, and of each algorithm's error.",
                  scored_name(dataset, output));
  if (output == 0) {
    plot.caption += fmt::format(
        " It is {}-sided, by Welch's method over the scored samples{}: {} segment{} of {}, with a "
        "Blackman–Harris window and 75% overlap.{}",
        spectra.is_real ? "one" : "two",
        results::runs_differ(dataset) ? ", and a mean of the runs" : "",
        grouped(static_cast<double>(spectra.segments)), spectra.segments == 1 ? "" : "s",
        grouped(static_cast<double>(spectra.length)),
        first_outputs_caption(dataset, spectra.outputs()));
  }
  plot.caption += absence_caption(subject, plot);
  fit_density_axis(spectra.sample_rate ? "PSD (dB/Hz)" : "PSD (dB)", levels, plot);
  return plot;
}

}  // namespace

Block spectrum_block(const Subject& subject) {
  const std::optional<results::Spectra>& spectra = subject.dataset.spectra;
  if (!spectra) return {};
  Block block{.heading = "Spectra"};
  for (std::size_t output = 0; output < spectra->outputs(); ++output)
    block.plots.push_back(spectrum_plot(subject, *spectra, output));
  return block;
}

}  // namespace kafbench::reports
