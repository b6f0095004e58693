// Suites, loaded and run within the test's own process.
#pragma once

#include <base/random.hpp>
#include <cmath>
#include <results/csv.hpp>
#include <results/summary.hpp>
#include <suite/suite.hpp>

#include "support/files.hpp"

namespace kafbench::test {

/// Loads `toml` as suite.toml, beside `csv` as data.csv.
suite::Suite load_suite(const std::string& toml, const std::string& csv = "");

/// Their contents, by their paths.
using Files = std::map<std::string, std::string>;
suite::Suite load_among(const Files& files, const std::string& toml);

/// The predictions of a trial, with their real parts apart, since most tests have no others.
struct Kept {
  Kept() = default;
  explicit Kept(const results::Predictions& trial);

  std::vector<double> targets;
  std::vector<double> predictions;
  std::vector<double> truths;
  std::size_t first_scored = 0;
  std::vector<std::size_t> rows;
  std::vector<results::Complex> complex_predictions;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<std::size_t> leads;
};

struct Ran {
  results::Results results;
  /// By label, then by run. For a suite with one dataset.
  std::map<std::string, std::vector<Kept>> trials;

  [[nodiscard]] const std::vector<double>& predictions(const std::string& label,
                                                       std::size_t run = 0) const {
    return trials.at(label).at(run).predictions;
  }
  [[nodiscard]] const results::Entry& entry(const std::string& label,
                                            std::size_t dataset = 0) const;
  [[nodiscard]] results::Summary summary(const std::string& label, std::size_t dataset = 0) const {
    return results::summarize(entry(label, dataset));
  }
  /// Those of the first dataset, in one text.
  [[nodiscard]] std::string notes() const;
  [[nodiscard]] std::optional<double> score(const std::string& label, const char* measure,
                                            std::size_t dataset = 0) const {
    return results::measure_called(measure).score(entry(label, dataset));
  }
  /// NaN if it has none.
  [[nodiscard]] double rmse(const std::string& label, std::size_t dataset = 0) const;
};

Ran run_suite(const std::string& toml, const std::string& csv = "", std::size_t jobs = 1);
Ran run_among(const Files& files, const std::string& toml, std::size_t jobs = 1);

/// One of the project's suites, by its path below suites/, on the data in $KAFBENCH_DATA.
Ran run_shipped_suite(const std::string& path);

/// `header`, then the text that `row` gives for each n from 0, with one seeded source of numbers.
std::string make_csv(const std::string& header, std::size_t rows,
                     const std::function<std::string(std::size_t n, base::Random& random)>& row);

/// What `kafbench compare` prints for the column y of this file, and each plugin's RMSE.
struct Compared {
  Finished run;
  std::map<std::string, double> rmse;  ///< NaN if it has none
  std::map<std::string, double> by_label;
  double best = HUGE_VAL;
  std::string suite;
  std::vector<CsvRow> predictions;  ///< if they were asked for

  /// Standard output, with single spaces between its words.
  [[nodiscard]] std::string words() const;
};
Compared compare_csv(const std::string& csv, std::vector<std::string> options = {});

/// A column "x" that counts from 1, and a column "y" that is ten times it.
std::string counting_csv(std::size_t rows);

}  // namespace kafbench::test
