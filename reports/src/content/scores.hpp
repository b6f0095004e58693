// The table that a report's ranking and the site's leaderboard share.
#pragma once

#include <results/significance.hpp>

#include "document.hpp"

namespace kafbench::reports {

/// Its first two columns are the place and the name. The others are chosen by the names of
/// results::ranking_columns(), but for those of published figures, which the caller adds.
class ScoreTable {
 public:
  enum class Width {
    page,
    column,  ///< of a paper. It leaves out spreads, and the causes of failures.
  };

  /// Those that the page shows unless the suite chooses.
  static std::vector<std::string> usual_columns(const results::Dataset& dataset);

  ScoreTable(const results::Results& results, const results::Dataset& dataset,
             const results::Placings& placings, std::vector<std::string> names,
             Width width = Width::page);

  [[nodiscard]] std::vector<Table::Column> columns() const;
  /// One without a score has its problem across them.
  [[nodiscard]] std::vector<Cell> cells(const results::Placing& placing) const;

 private:
  struct Field {
    Table::Column column;
    Cell cell;
  };
  [[nodiscard]] Field field(const std::string& name, const results::Placing& placing) const;
  [[nodiscard]] std::string interval_heading() const;
  [[nodiscard]] Field score_field(const results::Measure& measure,
                                  const results::Placing& placing) const;

  const results::Results& results_;
  const results::Dataset& dataset_;
  const results::Placings& placings_;
  std::vector<std::string> names_;
  Width width_;
};

}  // namespace kafbench::reports
