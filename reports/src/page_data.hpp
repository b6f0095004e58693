// What the page is filled with: text for its template, and numbers for its charts.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <results/summary.hpp>

namespace kafbench::reports {

/// The fields of page/report.mustache, as plain text that the template escapes.
nlohmann::json template_fields(const results::Results& results);

/// The `ReportData` of page/charts.js.
nlohmann::json chart_data(const results::Results& results);

/// A line of the ranking: an algorithm that was run, a published figure, or both.
struct RankingRow {
  std::string label;
  const results::Entry* entry = nullptr;
  results::Summary summary;
  std::optional<results::Published> published;
};

/// The algorithms among the references, by RMSE.
std::vector<RankingRow> ranking_rows(const results::Dataset& dataset);

/// The parts of template_fields() and chart_data() that are about tuning.
nlohmann::json search_fields(const results::Dataset& dataset);
nlohmann::json search_data(const results::Entry& entry);

}  // namespace kafbench::reports
