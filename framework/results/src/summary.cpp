#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <results/summary.hpp>

namespace kafbench::results {
namespace {

// Empty if the figure is empty for any run.
template <class Figure>
std::optional<double> mean_over(const std::vector<Run>& runs, const Figure& figure) {
  double sum = 0;
  for (const Run& run : runs) {
    const std::optional<double> value = figure(run.outcome);
    if (!value) return std::nullopt;
    sum += *value;
  }
  return sum / static_cast<double>(runs.size());
}

std::optional<double> mean_calibration(const std::vector<Run>& runs, double Calibration::*figure) {
  return mean_over(runs, [&](const Outcome& run) {
    const double value = run.calibration ? *run.calibration.*figure : std::nan("");
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
  });
}

std::optional<double> decibels(std::optional<double> power) {
  return power && !std::isnan(*power) ? std::optional(10 * std::log10(*power)) : std::nullopt;
}

std::string describe_problem(const Entry& entry, const Run& run) {
  std::string text = to_string(run.outcome.status);
  if (run.outcome.stopped_at) text += fmt::format(" at sample {}", *run.outcome.stopped_at);
  if (entry.runs.size() > 1)
    text +=
        fmt::format(" {} run {}", run.outcome.stopped_at ? "of" : "in", &run - entry.runs.data());
  return fmt::format("{}: {}", text, run.outcome.cause);
}

}  // namespace

Status status_of(const Entry& entry) {
  Status worst = Status::ok;
  for (const Run& run : entry.runs) worst = std::max(worst, run.outcome.status);
  return worst;
}

std::string problem_of(const Entry& entry) {
  const Status status = status_of(entry);
  if (status == Status::ok) return "";
  const auto run =
      std::ranges::find(entry.runs, status, [](const Run& one) { return one.outcome.status; });
  return describe_problem(entry, *run);
}

std::optional<double> mean_rmse(const Entry& entry) { return default_measure().score(entry); }

Summary summarize(const Entry& entry) {
  const std::vector<Run>& runs = entry.runs;
  if (const Status status = status_of(entry); status != Status::ok)
    return {.status = status, .problem = problem_of(entry)};
  Summary summary;
  summary.rmse = mean_rmse(entry);
  if (summary.rmse && runs.size() > 1) summary.rmse_std = 0;
  if (summary.rmse && runs_differ(entry)) {
    double squares = 0;
    for (const Run& run : runs)
      squares += std::pow(std::sqrt(run.outcome.mse) - summary.rmse.value_or(0), 2);
    summary.rmse_std = std::sqrt(squares / static_cast<double>(runs.size() - 1));
  }
  summary.mse_db = decibels(mean_over(runs, [](const Outcome& run) { return run.mse; }));
  summary.nmse_db = decibels(mean_over(runs, [](const Outcome& run) {
    return run.target_variance > 0 ? std::optional(run.mse / run.target_variance) : std::nullopt;
  }));
  summary.atoms = mean_over(runs, [](const Outcome& run) { return run.atoms; });
  summary.multiplications = mean_over(runs, [](const Outcome& run) { return run.multiplications; });
  summary.ns_per_sample = mean_over(runs, [](const Outcome& run) { return run.ns_per_sample; });
  summary.bytes = mean_over(runs, [](const Outcome& run) { return run.bytes; });
  summary.coverage = mean_calibration(runs, &Calibration::coverage);
  summary.log_density = mean_calibration(runs, &Calibration::log_density);
  const auto echo =
      decibels(mean_over(runs, [](const Outcome& run) { return run.figures.find("echo_power"); }));
  if (echo && summary.mse_db && std::isfinite(*echo)) summary.erle_db = *echo - *summary.mse_db;
  if (const Curve spreads = median_spreads(entry); !spreads.empty() && !std::isnan(spreads.back()))
    summary.spread = spreads.back();
  return summary;
}

std::optional<double> mean_figure(const Entry& entry, std::string_view name) {
  double sum = 0;
  for (const Run& run : entry.runs) {
    const std::optional<double> own = run.outcome.figures.find(name);
    if (!own) return std::nullopt;
    sum += *own;
  }
  return sum / static_cast<double>(entry.runs.size());
}

bool end_alike(const Outcome& a, const Outcome& b) {
  const bool lack_errors = std::isnan(a.mse) && std::isnan(b.mse);
  return a.status == b.status &&
         (lack_errors ? a.figures.find("msd") == b.figures.find("msd") : a.mse == b.mse);
}

bool runs_differ(const Entry& entry) {
  const Outcome& first = entry.runs.front().outcome;
  return !std::ranges::all_of(entry.runs,
                              [&](const Run& run) { return end_alike(run.outcome, first); });
}

bool runs_differ(const Dataset& dataset) {
  return std::ranges::any_of(dataset.entries,
                             [](const Entry& entry) { return runs_differ(entry); });
}

Curve median_spreads(const Entry& entry) {
  Curve medians;
  for (std::size_t i = 0; i < entry.runs.front().spreads.size(); ++i) {
    Curve values;
    for (const Run& run : entry.runs) {
      if (!std::isnan(run.spreads[i])) values.push_back(run.spreads[i]);
    }
    std::ranges::sort(values);
    const std::size_t count = values.size();
    medians.push_back(count < entry.runs.size()
                          ? std::nan("")
                          : std::sqrt(values[(count - 1) / 2] * values[count / 2]));
  }
  return medians;
}

double target_variance(const Dataset& dataset) {
  for (const Entry& entry : dataset.entries) {
    const auto variance = mean_over(entry.runs, [](const Outcome& run) {
      return run.status == Status::ok ? std::optional(run.target_variance) : std::nullopt;
    });
    if (variance) return *variance;
  }
  return 0;
}

double level_db(double mse, double variance) {
  return 10 * std::log10(variance > 0 ? mse / variance : mse);
}

std::optional<double> published_rmse(const Published& figure) {
  if (figure.rmse || !figure.mse_db) return figure.rmse;
  return std::pow(10, *figure.mse_db / 20);
}

std::vector<Standing> ranking(const Dataset& dataset, const Measure& measure) {
  std::vector<Standing> standings;
  for (const Entry& entry : dataset.entries)
    standings.push_back({&entry, summarize(entry), measure.score(entry)});
  std::ranges::stable_sort(standings, {}, [](const Standing& standing) {
    return std::tuple(standing.score.value_or(HUGE_VAL), standing.summary.rmse.value_or(HUGE_VAL),
                      standing.summary.status != Status::ok);
  });
  return standings;
}

std::vector<const Measure*> telling_measures(const Dataset& dataset) {
  std::vector<const Measure*> found;
  for (const Measure* measure : all_measures()) {
    if (measure->traits.source != Measure::Source::predictions &&
        std::ranges::any_of(dataset.entries,
                            [&](const Entry& entry) { return measure->score(entry).has_value(); }))
      found.push_back(measure);
  }
  return found;
}

std::vector<Dissent> dissents(const Dataset& dataset) {
  std::vector<Dissent> found;
  if (dataset.ranking && dataset.ranking->is_named) return found;
  const auto best_by = [&](const Measure& measure) -> const Entry& {
    return *std::ranges::min_element(dataset.entries, {}, [&](const Entry& entry) {
      return measure.score(entry).value_or(HUGE_VAL);
    });
  };
  const Entry& leader = best_by(measure_of(dataset));
  for (const Measure* measure : telling_measures(dataset)) {
    const Entry& winner = best_by(*measure);
    const std::optional<double> best = measure->score(winner);
    const std::optional<double> own = measure->score(leader);
    if (best && !(own && measure->is_rounding(*own, *best, 0)))
      found.push_back({measure, &winner, *best, own});
  }
  return found;
}

bool all_ok(const Results& results) {
  return std::ranges::all_of(results.datasets, [](const Dataset& dataset) {
    return std::ranges::all_of(dataset.entries,
                               [](const Entry& entry) { return status_of(entry) == Status::ok; });
  });
}

}  // namespace kafbench::results
