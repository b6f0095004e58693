// What results hold of complex signals and of several outputs, as reports and files give it.
#pragma once

#include <results/measure.hpp>

namespace kafbench::results {

/// One algorithm's error in one of several outputs, in that output's own unit.
struct OutputScore {
  std::optional<double> rmse;     ///< the root of the mean of the runs' MSEs
  std::optional<double> nmse_db;  ///< empty if that output is constant
};

/// For each of Dataset::outputs. They are empty unless every run is ok, and has predictions.
std::vector<OutputScore> output_scores(const Dataset& dataset, const Entry& entry);

/// The name of a target, be it the only one or one of several.
const std::string& output_name(const Dataset& dataset, std::size_t output);

struct SpectralLine {
  double frequency;  ///< in Hz if there is a sample rate, and else in cycles a sample
  double density;    ///< the power in one such unit
};

/// One output's part of Spectra::target or of Entry::spectrum, by rising frequency. Of real signals
/// it is one-sided: a frequency has the power of its negative too. Empty if `densities` is.
std::vector<SpectralLine> spectral_lines(const Spectra& spectra, const Curve& densities,
                                         std::size_t output);

/// One output's part of Entry::constellation.
std::vector<Complex> constellation_points(const Constellation& constellation, const Entry& entry,
                                          std::size_t output);

/// Those whose constellations a report draws, the best first. Each takes thousands of numbers, so
/// they are few, and a baseline is among them only if there is nothing else.
std::vector<const Entry*> constellation_entries(const Results& results, const Dataset& dataset);

}  // namespace kafbench::results
