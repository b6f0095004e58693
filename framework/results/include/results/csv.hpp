// summary.csv and predictions.csv.
#pragma once

#include <base/atomic_file.hpp>
#include <results/results.hpp>
#include <string_view>

namespace kafbench::results {

/// Quotes text where CSV needs it, and puts ' before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

std::string summary_csv(const Results& results);

/// Every prediction of one trial, in the target's own units.
struct Predictions {
  std::vector<double> targets;
  std::vector<double> predictions;
  std::size_t first_scored = 0;
};

inline constexpr std::string_view predictions_header =
    "dataset,label,run,n,target,prediction,scored\n";

void append_predictions(base::AtomicFile& file, std::string_view dataset, std::string_view label,
                        std::size_t run, const Predictions& predictions);

}  // namespace kafbench::results
