// summary.csv, curves.csv and predictions.csv.
#pragma once

#include <base/atomic_file.hpp>
#include <results/results.hpp>
#include <string_view>

namespace kafbench::results {

/// Quotes text where CSV needs it, and puts ' before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

std::string summary_csv(const Results& results);

/// Learning curves come from Entry::errors, and from the bins where an entry has none.
std::string curves_csv(const Results& results);

/// Entry::errors would make results.json many times larger, so it keeps them only where the report
/// smooths them.
void forget_errors(Results& results);

/// Every prediction of one trial, in the target's own units.
struct Predictions {
  std::vector<double> targets;
  std::vector<double> predictions;
  std::size_t first_scored = 0;
  std::vector<double> truths;  ///< empty if they are the targets
};

/// The column for the truth is there only if some dataset of the suite has one.
std::string predictions_header(bool with_truth);

void append_predictions(base::AtomicFile& file, bool with_truth, std::string_view dataset,
                        std::string_view label, std::size_t run, const Predictions& predictions);

}  // namespace kafbench::results
