#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "page_data.hpp"

namespace kafbench::reports {
namespace {

using Json = nlohmann::json;

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

// The mean variance of the scored targets, which all algorithms share. 0 if no run finished.
double target_variance(const results::Dataset& dataset) {
  double sum = 0;
  double count = 0;
  for (const results::Entry& entry : dataset.entries) {
    for (const results::Run& run : entry.runs) {
      if (run.outcome.status != results::Status::ok) continue;
      sum += run.outcome.target_variance;
      count += 1;
    }
  }
  return count > 0 ? sum / count : 0;
}

Json series_data(const results::Entry& entry, double unit) {
  const results::Summary summary = results::summarize(entry);
  Json errors = Json::array();
  for (const double mse : entry.mse_curve) errors.push_back(10 * std::log10(mse / unit));
  return {{"label", entry.label},
          {"status", results::to_string(summary.status)},
          {"errors", errors},
          {"atoms", entry.atoms_curve},
          {"fit", entry.fit},
          {"counts", entry.count_curve},
          {"spreads", results::median_spreads(entry)},
          {"heatMap", entry.heat_map
                          ? Json{{"side", entry.heat_map->side}, {"cells", entry.heat_map->cells}}
                          : Json()},
          {"search", search_data(entry)},
          {"score", or_null(summary.nmse_db ? summary.nmse_db : summary.mse_db)},
          {"nanoseconds", or_null(summary.ns_per_sample)}};
}

Json ranking_data(const results::Dataset& dataset) {
  Json rows = Json::array();
  for (const RankingRow& row : ranking_rows(dataset)) {
    const results::Published figure = row.published.value_or(results::Published{});
    rows.push_back({{"label", row.label},
                    {"rmse", or_null(row.summary.rmse)},
                    {"spread", or_null(row.summary.rmse_std)},
                    {"published", or_null(published_rmse(figure))},
                    {"publishedSpread", or_null(figure.rmse_std)}});
  }
  return rows;
}

Json dataset_data(const results::Dataset& dataset) {
  const double variance = target_variance(dataset);
  Json series = Json::array();
  for (const results::Entry& entry : dataset.entries)
    series.push_back(series_data(entry, variance > 0 ? variance : 1));
  Json scatter;
  if (dataset.scatter) {
    scatter = {{"inputs", dataset.scatter->inputs},
               {"targets", dataset.scatter->targets},
               {"grid", dataset.scatter->grid}};
  }
  return {{"input", dataset.view.inputs.front()},
          {"target", dataset.target},
          {"errorName", variance > 0 ? "NMSE (dB)" : "MSE (dB)"},
          {"edges", dataset.bin_edges},
          {"unscored", dataset.protocol.unscored},
          {"freezes", dataset.protocol.kind != "online"},
          {"changes", dataset.changes},
          {"checkpoints", dataset.checkpoints},
          {"dictionarySizes", dataset.dictionary_sizes},
          {"ranking", ranking_data(dataset)},
          {"scatter", scatter},
          {"series", series}};
}

}  // namespace

Json chart_data(const results::Results& results) {
  std::vector<std::string> labels;
  Json datasets = Json::array();
  for (const results::Dataset& dataset : results.datasets) {
    datasets.push_back(dataset_data(dataset));
    for (const results::Entry& entry : dataset.entries) {
      if (std::ranges::count(labels, entry.label) == 0) labels.push_back(entry.label);
    }
  }
  return {{"labels", labels}, {"datasets", datasets}};
}

}  // namespace kafbench::reports
