#include "signal_charts.hpp"

#include <numeric>
#include <results/symbols.hpp>
#include <results/welch.hpp>
#include <run/sound.hpp>

#include "excerpt.hpp"

namespace kafbench::run {
namespace {

// With more datasets, a report that had these charts unasked would be too large to open.
constexpr std::size_t most_charted_datasets = 24;

bool has_complex_charts(const suite::Dataset& dataset) {
  for (std::size_t output = 0; output < charted_outputs(dataset); ++output) {
    if (has_complex_predictions(dataset, output)) return true;
  }
  return false;
}

bool is_made_of_symbols(const suite::Dataset& dataset, results::Exam exam) {
  const results::Measure& ser = results::measure_called("ser");
  exam.asks_for_it = dataset.asks_for(ser);
  exam.is_complex = true;  // so are the predictions, even of such real symbols as BPSK's
  return ser.set_up(exam).has_value();
}

results::Curve symbol_parts(const results::Exam& exam, std::size_t output) {
  results::Curve parts;
  for (const results::Complex symbol : results::find_symbols(exam, output))
    parts.insert(parts.end(), {symbol.real(), symbol.imag()});
  return parts;
}

void lay_out_constellation(const suite::Suite& suite, const suite::Dataset& dataset,
                           const results::Exam& exam, results::Dataset& record) {
  const std::optional<bool> asked = suite.presentation.shows_constellation;
  // It holds predictions, and the target's values.
  if (!asked.value_or(suite.shows_predictions.value_or(true) &&
                      suite.datasets.size() <= most_charted_datasets))
    return;
  if (!has_complex_charts(dataset)) {
    if (asked)
      record.notes.emplace_back("There is no constellation, since the predictions are real.");
    return;
  }
  const bool has_symbols = is_made_of_symbols(dataset, exam);
  // A real target may well take few values without being a radio's symbols.
  if (!asked && !(has_symbols && (exam.is_complex || dataset.measure->counts_errors()))) return;
  results::Constellation& made = record.constellation.emplace();
  made.samples = 1000;
  for (std::size_t output = 0; output < charted_outputs(dataset); ++output) {
    made.symbols.push_back(has_symbols ? symbol_parts(exam, output) : results::Curve());
    // About four for each symbol, where there are hundreds of those.
    made.samples = std::max(made.samples, 2 * made.symbols.back().size());
  }
  made.samples = std::min(made.samples, exam.samples - exam.first_scored);
}

// How long each stretch is in which the scored samples of a series have no gap.
std::vector<std::size_t> unbroken_stretches(const suite::Dataset& dataset, const Fold& fold) {
  const std::size_t series = dataset.layout.series;
  struct Open {
    std::size_t next_row = SIZE_MAX;
    std::size_t stretch = 0;
  };
  std::vector<Open> open(series);
  std::vector<std::size_t> lengths;
  for (std::size_t n = fold.split.first_scored; n < fold.split.samples; ++n) {
    const std::size_t row = dataset.layout.target_row((*fold.rows)[n]);
    Open& own = open[row % series];
    if (row != own.next_row) {
      own.stretch = lengths.size();
      lengths.push_back(0);
    }
    ++lengths[own.stretch];
    own.next_row = row + series;
  }
  return lengths;
}

// Long segments resolve more, but a mean of few is rough, and they pass over the short stretches.
// So this takes the longest of which the stretches hold eight end to end, and which leaves out no
// more than a quarter of the samples.
results::Spectra choose_segments(const std::vector<std::size_t>& stretches) {
  const std::size_t all = std::reduce(stretches.begin(), stretches.end());
  for (std::size_t length = 1024;; length /= 2) {
    results::Spectra spectra{.length = length};
    std::size_t usable = 0;
    for (const std::size_t samples : stretches) {
      spectra.segments += results::Welch::segments_in(samples, length);
      usable += samples >= length ? samples : 0;
    }
    if (length == 16 || (usable >= 8 * length && 4 * usable >= 3 * all)) return spectra;
  }
}

void lay_out_spectra(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
                     results::Dataset& record) {
  const std::optional<bool> asked = suite.presentation.shows_spectrum;
  if (!asked.value_or(record.is_complex && suite.datasets.size() <= most_charted_datasets)) return;
  const bool has_order = is_in_order(suite, dataset);
  results::Spectra spectra =
      has_order ? choose_segments(unbroken_stretches(dataset, fold)) : results::Spectra();
  if (spectra.segments == 0) {
    if (asked)
      record.notes.emplace_back(
          has_order ? "There are no spectra, since they need 16 scored samples without a gap."
                    : "There are no spectra, since the samples are not in the order of time.");
    return;
  }
  spectra.is_real = !has_complex_charts(dataset);
  if (const double rate = sample_rate_of(suite, dataset); rate > 0) spectra.sample_rate = rate;
  spectra.target.resize(spectra.length * charted_outputs(dataset));
  record.spectra = std::move(spectra);
}

}  // namespace

void lay_out_signal_charts(const suite::Suite& suite, const suite::Dataset& dataset,
                           const Fold& fold, const results::Exam& exam, results::Dataset& record) {
  lay_out_constellation(suite, dataset, exam, record);
  lay_out_spectra(suite, dataset, fold, record);
}

void add_target_spectrum(const suite::Dataset& dataset, const Fold& fold, const results::Exam& exam,
                         results::Dataset& record) {
  if (!record.spectra) return;
  results::Spectra& spectra = *record.spectra;
  auto mean = spectra.target.begin();
  for (std::size_t output = 0; output < spectra.outputs(); ++output) {
    results::Welch welch(spectra.length, dataset.layout.series);
    for (std::size_t n = exam.first_scored; n < exam.samples; ++n)
      welch.add(dataset.layout.target_row((*fold.rows)[n]), exam.truth(n, output));
    for (const double density : welch.density())
      *mean++ += density / static_cast<double>(dataset.runs);
  }
}

void ask_for_signal_charts(const results::Dataset& record, std::size_t run, trial::Trial& trial) {
  if (const auto& spectra = record.spectra)
    trial.observations.emplace_back(trial::Spectrum{spectra->length, spectra->outputs()});
  if (run > 0 || !record.constellation) return;
  trial::Excerpt last{"constellation", std::vector<std::size_t>(record.constellation->samples)};
  std::iota(last.samples.begin(), last.samples.end(), trial.split.samples - last.samples.size());
  for (std::size_t output = 0; output < record.constellation->symbols.size(); ++output)
    last.lanes.insert(last.lanes.end(), {{output, false}, {output, true}});
  trial.observations.emplace_back(std::move(last));
}

}  // namespace kafbench::run
