#include <algorithm>
#include <cmath>

#include "page_data.hpp"

namespace kafbench::reports {

std::vector<RankingRow> ranking_rows(const results::Dataset& dataset) {
  std::vector<RankingRow> rows;
  for (const results::Entry& entry : dataset.entries) {
    rows.push_back({entry.label, &entry, results::summarize(entry), entry.published});
  }
  for (const results::Published& figure : dataset.references) {
    rows.push_back({.label = figure.label, .published = figure});
  }
  std::ranges::stable_sort(rows, {}, [](const RankingRow& row) {
    const bool is_reference = row.entry == nullptr && row.published;
    return (is_reference ? published_rmse(*row.published) : row.summary.rmse).value_or(HUGE_VAL);
  });
  return rows;
}

}  // namespace kafbench::reports
