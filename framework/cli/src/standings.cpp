#include "standings.hpp"

#include <fmt/format.h>

#include <reports/claims.hpp>
#include <reports/findings.hpp>
#include <reports/wording.hpp>

#include "terminal.hpp"

namespace kafbench::cli {
namespace {

void print_ranking(const results::Results& results, const results::Dataset& dataset,
                   const results::Placings& placings) {
  const bool with_spread = !dataset.checkpoints.empty();
  const bool with_runs = !results::has_one_stream(dataset);
  std::vector<std::vector<std::string>> rows{
      {"#", "algorithm", "RMSE", "MSE dB", "NMSE dB", "atoms", "multiplications", "time/step",
       with_spread ? "spread" : "", "verdict", "gap", with_runs ? "behind in" : ""}};
  for (const results::Placing& placing : placings.rows) {
    const auto& [entry, summary] = static_cast<const results::Standing&>(placing);
    if (summary.status != results::Status::ok) {
      rows.push_back({"", entry->label, summary.problem});
      continue;
    }
    rows.push_back({std::to_string(rows.size()), entry->label,
                    reports::with_spread(summary.rmse, summary.rmse_std),
                    reports::decibels(summary.mse_db), reports::decibels(summary.nmse_db),
                    reports::grouped(summary.atoms), reports::grouped(summary.multiplications),
                    reports::step_time(summary.ns_per_sample, results.plugin_of(*entry)),
                    with_spread ? reports::significant(summary.spread, 2) : "",
                    to_string(placing.verdict), reports::gap_figure(placing.gap),
                    with_runs ? reports::behind_text(dataset, placing) : ""});
  }
  print_table(rows, "rlrrrrrrrlrr");
  print_wrapped(reports::interpreted_caution(results, dataset), 2);
  print_line();
}

void print_claims(const results::Dataset& dataset) {
  for (const results::Claim& claim : dataset.claims) {
    print_line(fmt::format("  Claim {}: {}", reports::verdict(claim), claim.text));
    for (const std::string& sentence : reports::evidence(claim)) print_wrapped(sentence, 6);
  }
  if (!dataset.claims.empty()) print_line();
}

}  // namespace

void print_standings(const results::Results& results) {
  for (const results::Dataset& dataset : results.datasets) {
    print_line(dataset.label);
    print_wrapped(reports::describe_task(dataset, dataset.view), 2);
    print_wrapped(reports::describe_protocol(dataset), 2);
    print_wrapped(reports::describe_tuning(dataset), 2);
    for (const std::string& note : dataset.notes) print_wrapped("Note: " + note, 2);
    for (const results::Entry& entry : dataset.entries) {
      if (const std::string own = reports::describe_own_inputs(results, dataset, entry);
          !own.empty())
        print_wrapped(fmt::format("Note: {} is {}.", entry.label, own), 2);
    }
    print_line();
    const results::Placings placings = results::place(dataset);
    print_ranking(results, dataset, placings);
    print_wrapped(reports::describe_outcome(results, dataset, placings), 2);
    print_line();
    print_claims(dataset);
  }
  if (const std::string overall = reports::describe_overall(results); !overall.empty()) {
    print_wrapped(overall, 0);
    print_line();
  }
}

void print_problems(const results::Results& results) {
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      const std::string problem = results::summarize(entry).problem;
      if (!problem.empty())
        print_message(fmt::format("{} on {} {}", entry.label, dataset.label, problem));
    }
  }
}

}  // namespace kafbench::cli
