// summary.csv, curves.csv, predictions.csv, and the files that only some results have.
#pragma once

#include <base/atomic_file.hpp>
#include <complex>
#include <functional>
#include <results/results.hpp>
#include <string_view>

namespace kafbench::results {

/// Quotes text where CSV needs it, and puts ' before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

std::string summary_csv(const Results& results);

/// Learning curves come from Entry::errors, and from the bins where an entry has none.
std::string curves_csv(const Results& results);

/// outputs.csv, spectra.csv and constellation.csv, by their names. One is empty if no dataset has
/// anything for it.
std::map<std::string, std::string> signal_csvs(const Results& results);

/// Entry::errors would make results.json many times larger, so it keeps them only where the report
/// smooths them. Likewise it keeps Entry::uncertainties only where the report draws bands.
void forget_errors(Results& results);

/// Every prediction of one trial, in the targets' own units. A sample has a value for each output.
struct Predictions {
  std::vector<std::complex<double>> targets;
  std::vector<std::complex<double>> predictions;
  std::size_t first_scored = 0;
  std::vector<std::complex<double>> truths;  ///< empty if they are the targets
  std::vector<double> lower;                 ///< beside the predictions, if they have intervals
  std::vector<double> upper;
  /// With a range of horizons, all the samples come once for each of these, in turn.
  std::vector<std::size_t> leads;

  // A trial does not know these.
  std::vector<std::size_t> rows;  ///< of data in the file, that hold the targets
  std::function<std::string(std::size_t sample)> time_of;  ///< may be empty; valid during the call
  std::vector<std::string> outputs;                        ///< the targets' names

  void add_lead(std::size_t lead, const Predictions& more);

  /// At each lead.
  [[nodiscard]] std::size_t samples() const {
    return predictions.size() / outputs.size() / std::max<std::size_t>(leads.size(), 1);
  }
};

/// These are there only if some dataset of the suite has one.
struct FurtherColumns {
  bool truth = false;
  bool time = false;
  bool imaginary = false;
  bool output = false;
  bool lead = false;
  bool interval = false;
};

std::string predictions_header(FurtherColumns further);

void append_predictions(base::AtomicFile& file, FurtherColumns further, std::string_view dataset,
                        std::string_view label, std::size_t run, const Predictions& predictions);

}  // namespace kafbench::results
