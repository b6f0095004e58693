#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/atomic_file.hpp>
#include <cmath>
#include <results/calls.hpp>
#include <results/convergence.hpp>
#include <results/csv.hpp>
#include <results/derived_curves.hpp>
#include <results/significance.hpp>

namespace kafbench::results {
namespace {

// Each after a comma.
template <class... Numbers>
std::string csv_figures(const std::optional<Numbers>&... figures) {
  return (std::string() + ... + (figures ? fmt::format(",{}", *figures) : ","));
}

std::string interval_fields(const std::optional<Interval>& interval) {
  return interval ? fmt::format(",{},{}", interval->low, interval->high) : ",,";
}

std::string score_fields(const Placings& placings, const Placing& row) {
  return fmt::format(
      ",{}{}{}{}", placings.measure->traits.name, csv_figures(row.score),
      interval_fields(row.interval),
      row.count ? fmt::format(",{:.0f},{:.0f}", row.count->errors, row.count->decisions) : ",,");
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

bool has_radio_scores(const Entry& entry) {
  return measure_called("ser").score(entry) || measure_called("evm").score(entry);
}

// The rows of curves.csv for one entry.
class CurveRows {
 public:
  CurveRows(const Dataset& dataset, const Entry& entry, std::string ending, std::string& csv)
      : entry_(entry),
        bands_(dataset.protocol),
        names_(csv_text(dataset.label) + "," + csv_text(entry.label)),
        ending_(std::move(ending)),
        csv_(csv) {}

  void add(const char* name, std::size_t n, double value, std::optional<Interval> band) {
    if (!std::isfinite(value)) return;
    fmt::format_to(std::back_inserter(csv_), "{},{},{},{}{}{}\n", names_, name, n, value,
                   interval_fields(band), ending_);
  }

  void add(const char* name, const std::string& stored, const Curve& curve, const auto& n_of) {
    for (std::size_t i = 0; i < curve.size(); ++i)
      add(name, n_of(i), curve[i], bands_.around(entry_, stored, i, curve[i]));
  }

 private:
  const Entry& entry_;
  Bands bands_;
  std::string names_;
  std::string ending_;
  std::string& csv_;
};

void add_curves(const Dataset& dataset, const Entry& entry, CurveRows rows) {
  const std::vector<std::size_t>& edges = dataset.edges_of(entry);
  const auto end_of = [&](std::size_t bin) { return edges[bin + 1]; };
  rows.add("learning", "errors", entry.errors,
           [&](std::size_t i) { return i * entry.error_width; });
  if (entry.errors.empty())
    rows.add("learning", "mse", entry.mse_curve, [&](std::size_t bin) { return edges[bin]; });
  rows.add("test", "test", entry.test_curve, [&](std::size_t i) { return entry.test_steps[i]; });
  rows.add("msd", "msd", entry.msd_curve, end_of);
  rows.add("atoms", "atoms", entry.atoms_curve, end_of);
  if (const auto found = entry.curves.find("lead mse"); found != entry.curves.end())
    rows.add("lead", "lead mse", found->second,
             [&](std::size_t i) { return dataset.task.first_lead + i; });
  const std::vector<Erle> erle = erle_curve(dataset, entry);
  for (std::size_t bin = 0; bin < erle.size(); ++bin)
    rows.add("erle_db", edges[bin], erle[bin].decibels, erle[bin].band);
}

// The lead and the interval of one prediction.
std::string task_fields(FurtherColumns further, const Predictions& all, std::size_t i) {
  std::string text = further.lead ? "," : "";
  if (further.lead && !all.leads.empty())
    text += std::to_string(all.leads[i / all.outputs.size() / all.samples()]);
  if (!further.interval) return text;
  const bool has_one = i < all.lower.size() && !std::isnan(all.lower[i]);
  return text + (has_one ? fmt::format(",{},{}", all.lower[i], all.upper[i]) : ",,");
}

std::string sweep_fields(const std::string& setting, double value) {
  return setting.empty() ? ",," : fmt::format(",{},{}", csv_text(setting), value);
}

// The last columns of summary.csv, which it has only if some row needs them.
class RareColumns {
 public:
  explicit RareColumns(const Results& results)
      : has_calls_(has_entry(results, [](const Entry& entry) { return entry.call.has_value(); })),
        has_symbols_(has_entry(results, has_radio_scores)) {
    for (const Dataset& dataset : results.datasets) {
      has_grids_ = has_grids_ || (dataset.sweep && !dataset.sweep->second.empty());
      has_intervals_ = has_intervals_ || dataset.task.interval;
    }
  }

  [[nodiscard]] std::string header() const {
    return fmt::format("{}{}{}{}", has_calls_ ? ",own_figures,peeking" : "",
                       has_grids_ ? ",second_sweep,second_sweep_value" : "",
                       has_symbols_ ? ",ser,evm" : "",
                       has_intervals_ ? ",interval_coverage,interval_width" : "");
  }

  [[nodiscard]] std::string fields(const DatasetSweep& sweep, const Entry& entry) const {
    std::string text;
    if (has_calls_)
      text += fmt::format(",{},{}", fmt::join(own_figures(entry), " "),
                          entry.call ? to_string(entry.call->peeking) : "");
    if (has_grids_) text += sweep_fields(sweep.second, sweep.second_value);
    if (has_symbols_)
      text += csv_figures(measure_called("ser").score(entry), measure_called("evm").score(entry));
    if (has_intervals_)
      text += csv_figures(mean_figure(entry, "interval_coverage"),
                          mean_figure(entry, "interval_width"));
    return text;
  }

 private:
  bool has_calls_;
  bool has_symbols_;
  bool has_grids_ = false;
  bool has_intervals_ = false;
};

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
      "errors,decisions";
  const RareColumns rare(results);
  csv += rare.header() + '\n';
  for (const Dataset& dataset : results.datasets) {
    const DatasetSweep sweep = dataset.sweep.value_or(DatasetSweep());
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
      csv += fmt::format(",{},{}", csv_text(summary.problem), dataset.tuned_on(entry));
      csv += csv_figures(summary.spread) + interval_fields(by_rmse.of(entry).interval);
      csv += fmt::format(",{}{},{}", placings.test_name(), csv_figures(row.p, row.adjusted_p),
                         to_string(row.verdict));
      csv += convergence_fields(learning, &entry - dataset.entries.data());
      csv += csv_figures(summary.bytes, summary.coverage, summary.log_density,
                         has_gaps ? row.gap : std::nullopt, row.runs_behind);
      csv += "," + csv_text(results.plugin_of(entry).language);
      csv += csv_figures(score_by("mae"), score_by("ber"), summary.erle_db, score_by("msd_db"));
      csv += sweep_fields(sweep.parameter, sweep.value) + score_fields(placings, row);
      csv += rare.fields(sweep, entry) + '\n';
    }
  }
  return csv;
}

std::string curves_csv(const Results& results) {
  const bool has_own =
      has_entry(results, [](const Entry& entry) { return !own_figures(entry).empty(); });
  std::string csv =
      fmt::format("dataset,label,curve,n,mse,low,high{}\n", has_own ? ",own_figures" : "");
  for (const Dataset& dataset : results.datasets) {
    for (const Entry& entry : dataset.entries) {
      const std::string own = has_own ? fmt::format(",{}", fmt::join(own_figures(entry), " ")) : "";
      add_curves(dataset, entry, {dataset, entry, own, csv});
    }
  }
  return csv;
}

void forget_errors(Results& results) {
  for (Dataset& dataset : results.datasets) {
    for (Entry& entry : dataset.entries) {
      if (!dataset.presentation.shows_bands) entry.uncertainties.clear();
      if (dataset.presentation.smoothing > 0) continue;
      entry.errors.clear();
      entry.uncertainties.erase("errors");
    }
  }
}

void Predictions::add_lead(std::size_t lead, const Predictions& more) {
  const auto append = [](auto& all, const auto& own) {
    all.insert(all.end(), own.begin(), own.end());
  };
  append(targets, more.targets);
  append(predictions, more.predictions);
  append(truths, more.truths);
  append(lower, more.lower);
  append(upper, more.upper);
  first_scored = more.first_scored;
  leads.push_back(lead);
}

std::string predictions_header(FurtherColumns further) {
  return fmt::format("dataset,label,run,n,target,prediction,scored{},row{}{}{}{}{}{}\n",
                     further.truth ? ",truth" : "", further.time ? ",time" : "",
                     further.output ? ",output" : "",
                     further.imaginary ? ",target_imag,prediction_imag" : "",
                     further.imaginary && further.truth ? ",truth_imag" : "",
                     further.lead ? ",lead" : "", further.interval ? ",lower,upper" : "");
}

void append_predictions(base::AtomicFile& file, FurtherColumns further, std::string_view dataset,
                        std::string_view label, std::size_t run, const Predictions& predictions) {
  const std::string prefix = fmt::format("{},{},{}", csv_text(dataset), csv_text(label), run);
  const auto& truths = predictions.truths.empty() ? predictions.targets : predictions.truths;
  const std::size_t outputs = predictions.outputs.size();
  for (std::size_t i = 0; i < predictions.predictions.size(); ++i) {
    const std::size_t n = i / outputs % predictions.samples();
    const Complex target = predictions.targets[i];
    const Complex prediction = predictions.predictions[i];
    std::string line = fmt::format("{},{},{},{},{:d}", prefix, n, target.real(), prediction.real(),
                                   n >= predictions.first_scored);
    const auto add = [&](const auto& field) {
      fmt::format_to(std::back_inserter(line), ",{}", field);
    };
    if (further.truth) add(truths[i].real());
    add(predictions.rows[n]);
    if (further.time) add(predictions.time_of ? predictions.time_of(n) : "");
    if (further.output) add(csv_text(predictions.outputs[i % outputs]));
    if (further.imaginary) {
      add(target.imag());
      add(prediction.imag());
      if (further.truth) add(truths[i].imag());
    }
    file.write(line + task_fields(further, predictions, i) + '\n');
  }
}

}  // namespace kafbench::results
