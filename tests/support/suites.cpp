#include "support/suites.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <run/run_suite.hpp>
#include <sstream>

#include "support/plugins.hpp"

namespace kafbench::test {

Kept::Kept(const results::Predictions& trial)
    : first_scored(trial.first_scored),
      rows(trial.rows),
      complex_predictions(trial.predictions),
      lower(trial.lower),
      upper(trial.upper),
      leads(trial.leads) {
  for (const results::Complex value : trial.targets) targets.push_back(value.real());
  for (const results::Complex value : trial.predictions) predictions.push_back(value.real());
  for (const results::Complex value : trial.truths) truths.push_back(value.real());
}

suite::Suite load_suite(const std::string& toml, const std::string& csv) {
  return load_among({{"data.csv", csv}}, toml);
}

suite::Suite load_among(const Files& files, const std::string& toml) {
  const Scratch scratch;
  for (const auto& [name, content] : files) scratch.write(name, content);
  return suite::load(scratch.write("suite.toml", toml), all_plugins(),
                     datasets::default_data_directory());
}

const results::Entry& Ran::entry(const std::string& label, std::size_t dataset) const {
  for (const results::Entry& found : results.datasets.at(dataset).entries) {
    if (found.label == label) return found;
  }
  throw std::out_of_range("no entry " + label);
}

double Ran::rmse(const std::string& label, std::size_t dataset) const {
  return summary(label, dataset).rmse.value_or(std::nan(""));
}

Ran run_suite(const std::string& toml, const std::string& csv, std::size_t jobs) {
  return run_among({{"data.csv", csv}}, toml, jobs);
}

Ran run_among(const Files& files, const std::string& toml, std::size_t jobs) {
  Ran ran;
  const auto keep = [&](const std::string& /*dataset*/, const std::string& label,
                        std::size_t /*run*/, const results::Predictions& trial) {
    ran.trials[label].emplace_back(trial);
  };
  ran.results = run::run_suite(load_among(files, toml), {.jobs = jobs, .on_predictions = keep});
  return ran;
}

Ran run_shipped_suite(const std::string& path) {
  const suite::Suite loaded = suite::load(source_directory() / "suites" / path, shipped_plugins(),
                                          datasets::default_data_directory());
  return {run::run_suite(loaded, {.jobs = 2})};
}

std::string Ran::notes() const {
  return fmt::to_string(fmt::join(results.datasets.at(0).notes, " "));
}

std::string make_csv(const std::string& header, std::size_t rows,
                     const std::function<std::string(std::size_t n, base::Random& random)>& row) {
  base::Random random(1);
  std::string csv = header + '\n';
  for (std::size_t n = 0; n < rows; ++n) csv += row(n, random) + '\n';
  return csv;
}

std::string Compared::words() const {
  std::istringstream text(run.out);
  std::string joined;
  for (std::string word; text >> word;) joined += word + ' ';
  return joined;
}

Compared compare_csv(const std::string& csv, std::vector<std::string> options) {
  const Scratch scratch;
  options.insert(options.begin(),
                 {"compare", scratch.write("data.csv", csv), "--target", "y", "--no-cache", "--out",
                  scratch.path(), "--save-suite", scratch / "suite.toml"});
  Compared compared{run_kafbench(options)};
  if (compared.run.status > 1) return compared;
  for (const CsvRow& row : read_csv(scratch / "summary.csv")) {
    const double rmse = row.at("rmse").empty() ? std::nan("") : std::stod(row.at("rmse"));
    compared.rmse.emplace(row.at("plugin"), rmse);
    compared.by_label[row.at("label")] = rmse;
    compared.best = std::fmin(compared.best, rmse);
  }
  compared.suite = datasets::read_bytes(scratch / "suite.toml");
  if (exists(scratch / "predictions.csv"))
    compared.predictions = read_csv(scratch / "predictions.csv");
  return compared;
}

std::string counting_csv(std::size_t rows) {
  std::string csv = "x,y\n";
  for (std::size_t x = 1; x <= rows; ++x) csv += fmt::format("{},{}\n", x, 10 * x);
  return csv;
}

}  // namespace kafbench::test
