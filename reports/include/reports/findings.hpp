// The few plain sentences with which a report opens.
#pragma once

#include <results/experiments.hpp>
#include <results/significance.hpp>

namespace kafbench::reports {

/// Who won, how far behind the others are and how often, and what it cost.
struct Outcome {
  /// Where the report shows predictions, this has the typical error in plain words, and any
  /// caution.
  std::string lead;
  std::string details;  ///< then these are for a specialist; or else they are in the lead
};
Outcome tell_outcome(const results::Results& results, const results::Dataset& dataset,
                     const results::Placings& placings);
/// The same in one paragraph.
std::string describe_outcome(const results::Results& results, const results::Dataset& dataset,
                             const results::Placings& placings);

/// The part of that which names any few rows that decide it, and who wins without them.
std::string describe_decisive(const results::Dataset& dataset, const results::Placings& placings);

/// The scores of the best algorithm and the best baseline on each series of a group.
struct SeriesTable {
  struct Row {
    std::string name;
    std::vector<double> scores;
    std::string best;  ///< of all, on this series
  };

  std::string caption;
  std::vector<std::string> headings;
  std::vector<Row> rows;  ///< empty for a single series
};
SeriesTable series_table(const results::Results& results, const results::Dataset& dataset,
                         const results::Placings& placings, std::size_t most_rows);

/// Each algorithm's error in each of several outputs.
struct OutputTable {
  struct Score {
    std::string text;
    std::optional<double> value;
    bool is_best = false;  ///< in its column
  };
  struct Row {
    const results::Entry* entry;
    std::vector<Score> scores;
  };

  std::string id;
  std::string caption;
  std::vector<std::string> headings;  ///< of the scores
  std::vector<Row> rows;
};
/// None for one output. A few have their RMSEs and NMSEs in one table, and more have one for each.
std::vector<OutputTable> output_tables(const results::Dataset& dataset,
                                       const results::Placings& placings);

/// Who has the lowest score at which values of a dataset's sweep, and how clearly.
std::string describe_sweep(const results::Experiment& experiment);

/// With fewer datasets than this, a rank test has too little power to open a report.
inline constexpr std::size_t fewest_datasets_for_ranks = 5;

/// Who has the best mean rank, and whether that is significant. Empty for too few datasets.
std::string describe_overall(const results::Results& results);

}  // namespace kafbench::reports
