#include <fmt/format.h>

#include <cmath>
#include <results/csv.hpp>
#include <results/signals.hpp>

namespace kafbench::results {
namespace {

// The first three fields of each of these files. What is of the target itself has no label.
std::string row_start(const Dataset& dataset, std::string_view label, std::size_t output) {
  return fmt::format("{},{},{}", csv_text(dataset.label), csv_text(label),
                     csv_text(output_name(dataset, output)));
}

std::string output_rows(const Dataset& dataset) {
  const auto field = [](std::optional<double> figure) {
    return figure ? fmt::to_string(*figure) : "";
  };
  std::string rows;
  for (const Entry& entry : dataset.entries) {
    const std::vector<OutputScore> scores = output_scores(dataset, entry);
    for (std::size_t k = 0; k < scores.size(); ++k)
      rows += fmt::format("{},{},{}\n", row_start(dataset, entry.label, k), field(scores[k].rmse),
                          field(scores[k].nmse_db));
  }
  return rows;
}

std::string spectrum_rows(const Dataset& dataset) {
  if (!dataset.spectra) return "";
  const Spectra& spectra = *dataset.spectra;
  std::string rows;
  const auto add = [&](std::string_view label, const char* signal, const Curve& densities) {
    for (std::size_t k = 0; k < spectra.outputs(); ++k) {
      const std::string start = row_start(dataset, label, k);
      for (const auto& [frequency, density] : spectral_lines(spectra, densities, k))
        rows += fmt::format("{},{},{},{},{}\n", start, signal, frequency,
                            spectra.sample_rate ? "Hz" : "cycles/sample", 10 * std::log10(density));
    }
  };
  add("", "target", spectra.target);
  for (const Entry& entry : dataset.entries) add(entry.label, "error", entry.spectrum);
  return rows;
}

std::string constellation_rows(const Dataset& dataset) {
  if (!dataset.constellation) return "";
  const Constellation& constellation = *dataset.constellation;
  std::string rows;
  for (std::size_t k = 0; k < constellation.symbols.size(); ++k) {
    const Curve& parts = constellation.symbols[k];
    for (std::size_t at = 0; at < parts.size(); at += 2)
      rows +=
          fmt::format("{},symbol,,{},{}\n", row_start(dataset, "", k), parts[at], parts[at + 1]);
    for (const Entry& entry : dataset.entries) {
      const std::string start = row_start(dataset, entry.label, k);
      std::size_t n = dataset.protocol.samples - constellation.samples;
      for (const Complex point : constellation_points(constellation, entry, k))
        rows += fmt::format("{},prediction,{},{},{}\n", start, n++, point.real(), point.imag());
    }
  }
  return rows;
}

}  // namespace

std::map<std::string, std::string> signal_csvs(const Results& results) {
  const auto file = [&](const char* columns, std::string (*rows_of)(const Dataset&)) {
    std::string rows;
    for (const Dataset& dataset : results.datasets) rows += rows_of(dataset);
    return rows.empty() ? rows : fmt::format("dataset,label,output,{}\n{}", columns, rows);
  };
  return {{"outputs.csv", file("rmse,nmse_db", output_rows)},
          {"spectra.csv", file("signal,frequency,unit,psd_db", spectrum_rows)},
          {"constellation.csv", file("point,n,in_phase,quadrature", constellation_rows)}};
}

}  // namespace kafbench::results
