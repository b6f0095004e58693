#pragma once

#include "support/files.hpp"

namespace kafbench::test {

/// A user's folder, with a suite, its data, a copy of the unruly plugin, a cache and outputs.
class Project : public Scratch {
 public:
  explicit Project(const std::string& suite);

  /// The words of `kafbench run`, with these options.
  [[nodiscard]] std::vector<std::string> command(
      const std::vector<std::string>& options = {}) const;
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished run(const std::vector<std::string>& options = {}) const {
    return run_program(command(options));
  }

  /// The datasets of results.json without their timings, and predictions.csv if there is one.
  [[nodiscard]] std::string numbers() const;
  [[nodiscard]] std::vector<CsvRow> summary() const;
  [[nodiscard]] std::size_t cached_trials() const;
  /// Those that have this folder in their command line.
  [[nodiscard]] std::size_t processes() const;
};

/// Tuning, runs, shuffles, a file and a generator, and 40 trials of 50 ms in which to interrupt it.
inline constexpr const char* varied_suite = R"(
    dataset = [{ file = 'data.csv', target = 'y', center_target = true }, { generator = 'noisy-function', params.samples = 200 }]
    protocol = { kind = '5x2', runs = 2 }
    tuning.draws = 4
    decorrelation.inputs = 50
    algorithm = [{ plugin = 'l2-analytical', tune = true }, { plugin = 'rff-klms' }, { plugin = 'ekf' },
                 { plugin = 'unruly', params.fault = 'sleep' }])";

}  // namespace kafbench::test
