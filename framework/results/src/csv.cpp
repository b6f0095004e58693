#include <fmt/format.h>

#include <results/atomic_file.hpp>
#include <results/csv.hpp>
#include <results/summary.hpp>

namespace kafbench::results {

std::string csv_text(std::string_view text) {
  std::string field(text);
  if (text.find_first_of("=+-@\t\r") == 0) field.insert(0, "'");
  if (field.find_first_of(",;\"\n\r\t") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string summary_csv(const Results& results) {
  std::string csv =
      "dataset,label,plugin,status,runs,rmse,rmse_std,mse_db,nmse_db,atoms,multiplications,"
      "ns_per_sample,problem,tuned_on,eigenvalue_spread\n";
  for (const Dataset& dataset : results.datasets) {
    for (const Entry& entry : dataset.entries) {
      const Summary row = summarize(entry);
      csv += fmt::format("{},{},{},{},{}", csv_text(dataset.label), csv_text(entry.label),
                         csv_text(entry.plugin), to_string(row.status), entry.runs.size());
      for (const auto& figure : {row.rmse, row.rmse_std, row.mse_db, row.nmse_db, row.atoms,
                                 row.multiplications, row.ns_per_sample}) {
        csv += figure ? fmt::format(",{}", *figure) : ",";
      }
      const char* tuned_on = dataset.tuning && dataset.tuning->on_test ? "test" : "validation";
      csv += fmt::format(",{},{},{}\n", csv_text(row.problem), entry.search ? tuned_on : "",
                         row.spread ? fmt::to_string(*row.spread) : "");
    }
  }
  return csv;
}

void append_predictions(AtomicFile& file, std::string_view dataset, std::string_view label,
                        std::size_t run, const Predictions& predictions) {
  const std::string prefix = fmt::format("{},{},{}", csv_text(dataset), csv_text(label), run);
  for (std::size_t n = 0; n < predictions.predictions.size(); ++n) {
    file.write(fmt::format("{},{},{},{},{:d}\n", prefix, n, predictions.targets[n],
                           predictions.predictions[n], n >= predictions.first_scored));
  }
}

}  // namespace kafbench::results
