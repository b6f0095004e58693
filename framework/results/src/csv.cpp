#include <fmt/format.h>

#include <algorithm>
#include <base/atomic_file.hpp>
#include <cmath>
#include <results/calls.hpp>
#include <results/convergence.hpp>
#include <results/csv.hpp>
#include <results/significance.hpp>

namespace kafbench::results {
namespace {

// Each after a comma.
template <class... Numbers>
std::string csv_figures(const std::optional<Numbers>&... figures) {
  return (std::string() + ... + (figures ? fmt::format(",{}", *figures) : ","));
}

std::string interval_fields(const Placing& row) {
  return row.interval ? fmt::format(",{},{}", row.interval->low, row.interval->high) : ",,";
}

std::string score_fields(const Placings& placings, const Placing& row) {
  return fmt::format(
      ",{}{}{}{}", placings.measure->traits.name, csv_figures(row.score), interval_fields(row),
      row.count ? fmt::format(",{:.0f},{:.0f}", row.count->errors, row.count->decisions) : ",,");
}

const char* tuned_on(const Dataset& dataset, const Entry& entry) {
  if (!entry.search || !dataset.tuning) return entry.estimated.empty() ? "" : "estimate";
  if (dataset.tuning->pilot_runs > 0) return "pilot";
  return dataset.tuning->on_test ? "test" : "validation";
}

std::string convergence_fields(const std::vector<Phase>& learning, std::size_t entry) {
  return csv_figures(learning.back().entries[entry].steady_db, learning[0].entries[entry].samples,
                     learning.size() > 1 ? learning[1].entries[entry].samples : std::nullopt);
}

bool has_entry(const Results& results, bool (*test)(const Entry&)) {
  return std::ranges::any_of(results.datasets, [&](const Dataset& dataset) {
    return std::ranges::any_of(dataset.entries, test);
  });
}

}  // namespace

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
      "ns_per_sample,problem,tuned_on,eigenvalue_spread,rmse_low,rmse_high,test,p,p_holm,verdict,"
      "steady_state_db,samples_to_threshold,samples_to_recover,bytes,coverage,log_density,gap,runs_"
      "behind,language,mae,ber,erle_db,msd_db,sweep,sweep_value,measure,score,score_low,score_high,"
      "errors,"
      "decisions";
  const bool has_calls =
      has_entry(results, [](const Entry& entry) { return entry.call.has_value(); });
  csv += has_calls ? ",own_figures,peeking\n" : "\n";
  for (const Dataset& dataset : results.datasets) {
    const Placings placings = place(dataset);
    const Placings by_rmse =
        placings.measure == &default_measure() ? placings : place(dataset, default_measure());
    const bool has_gaps = placings.measure->size_of(placings.rows[0].score.value_or(0)) > 0;
    const std::vector<Phase> learning = phases(results, dataset);
    for (const Entry& entry : dataset.entries) {
      const Placing& row = placings.of(entry);
      const Summary& summary = row.summary;
      const auto score_by = [&](const char* name) { return measure_called(name).score(entry); };
      csv += fmt::format("{},{},{},{},{}", csv_text(dataset.label), csv_text(entry.label),
                         csv_text(entry.plugin), to_string(summary.status), entry.runs.size());
      csv += csv_figures(summary.rmse, summary.rmse_std, summary.mse_db, summary.nmse_db,
                         summary.atoms, summary.multiplications, summary.ns_per_sample);
      csv += fmt::format(",{},{}", csv_text(summary.problem), tuned_on(dataset, entry));
      csv += csv_figures(summary.spread) + interval_fields(by_rmse.of(entry));
      csv += fmt::format(",{}{},{}", placings.test_name(), csv_figures(row.p, row.adjusted_p),
                         to_string(row.verdict));
      csv += convergence_fields(learning, &entry - dataset.entries.data());
      csv += csv_figures(summary.bytes, summary.coverage, summary.log_density,
                         has_gaps ? row.gap : std::nullopt, row.runs_behind);
      csv += "," + csv_text(results.plugin_of(entry).language);
      csv += csv_figures(score_by("mae"), score_by("ber"), summary.erle_db, score_by("msd_db"));
      csv += dataset.sweep
                 ? fmt::format(",{},{}", csv_text(dataset.sweep->parameter), dataset.sweep->value)
                 : ",,";
      csv += score_fields(placings, row);
      if (has_calls)
        csv += fmt::format(",{},{}", fmt::join(own_figures(entry), " "),
                           entry.call ? to_string(entry.call->peeking) : "");
      csv += '\n';
    }
  }
  return csv;
}

std::string curves_csv(const Results& results) {
  const bool has_own =
      has_entry(results, [](const Entry& entry) { return !own_figures(entry).empty(); });
  std::string csv = fmt::format("dataset,label,curve,n,mse{}\n", has_own ? ",own_figures" : "");
  for (const Dataset& dataset : results.datasets) {
    for (const Entry& entry : dataset.entries) {
      const std::string names = csv_text(dataset.label) + "," + csv_text(entry.label);
      const std::string own = has_own ? fmt::format(",{}", fmt::join(own_figures(entry), " ")) : "";
      const auto add = [&](const char* curve, std::size_t n, double mse) {
        if (std::isfinite(mse))
          fmt::format_to(std::back_inserter(csv), "{},{},{},{}{}\n", names, curve, n, mse, own);
      };
      for (std::size_t i = 0; i < entry.errors.size(); ++i)
        add("learning", i * entry.error_width, entry.errors[i]);
      for (std::size_t bin = 0; entry.errors.empty() && bin < entry.mse_curve.size(); ++bin)
        add("learning", dataset.edges_of(entry)[bin], entry.mse_curve[bin]);
      for (std::size_t i = 0; i < entry.test_curve.size(); ++i)
        add("test", entry.test_steps[i], entry.test_curve[i]);
    }
  }
  return csv;
}

void forget_errors(Results& results) {
  for (Dataset& dataset : results.datasets) {
    for (Entry& entry : dataset.entries) {
      if (dataset.presentation.smoothing == 0) entry.errors.clear();
    }
  }
}

std::string predictions_header(FurtherColumns further) {
  return fmt::format("dataset,label,run,n,target,prediction,scored{},row{}\n",
                     further.truth ? ",truth" : "", further.time ? ",time" : "");
}

void append_predictions(base::AtomicFile& file, FurtherColumns further, std::string_view dataset,
                        std::string_view label, std::size_t run, const Predictions& predictions) {
  const std::string prefix = fmt::format("{},{},{}", csv_text(dataset), csv_text(label), run);
  const auto& truths = predictions.truths.empty() ? predictions.targets : predictions.truths;
  for (std::size_t n = 0; n < predictions.predictions.size(); ++n) {
    file.write(fmt::format("{},{},{},{},{:d}", prefix, n, predictions.targets[n],
                           predictions.predictions[n], n >= predictions.first_scored));
    if (further.truth) file.write(fmt::format(",{}", truths[n]));
    file.write(fmt::format(",{}{}{}\n", predictions.rows[n], further.time ? "," : "",
                           predictions.time_of ? predictions.time_of(n) : ""));
  }
}

}  // namespace kafbench::results
