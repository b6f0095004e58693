#include "standings.hpp"

#include <fmt/format.h>

#include <reports/wording.hpp>

#include "terminal.hpp"

namespace kafbench::cli {

void print_standings(const results::Results& results) {
  for (const results::Dataset& dataset : results.datasets) {
    print_line(dataset.label);
    print_wrapped(reports::describe_task(dataset, dataset.view), 2);
    print_wrapped(reports::describe_protocol(dataset), 2);
    for (const std::string& note : dataset.notes) print_wrapped("Note: " + note, 2);
    print_line();

    std::vector<std::vector<std::string>> rows{
        {"#", "algorithm", "RMSE", "MSE dB", "NMSE dB", "atoms", "multiplications", "time/step"}};
    for (const auto& [entry, summary] : results::ranking(dataset)) {
      if (summary.status != results::Status::ok) {
        rows.push_back({"", entry->label, summary.problem});
        continue;
      }
      rows.push_back({std::to_string(rows.size()), entry->label,
                      reports::with_spread(summary.rmse, summary.rmse_std),
                      reports::decibels(summary.mse_db), reports::decibels(summary.nmse_db),
                      reports::grouped(summary.atoms), reports::grouped(summary.multiplications),
                      reports::duration(summary.ns_per_sample)});
    }
    print_table(rows, "rlrrrrrr");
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
