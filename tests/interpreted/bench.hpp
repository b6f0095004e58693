#pragma once

#include "support/checks.hpp"
#include "support/project.hpp"

namespace kafbench::test {

/// A user's folder with the algorithms of algorithms/, and the traces' input as input.csv.
class Bench : public Project {
 public:
  Bench();

  /// Writes a suite of these algorithms on input.csv, and runs it.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished run_with(const std::string& algorithms, const std::vector<std::string>& options = {},
                    const std::string& dataset_keys = "") const;
  /// Runs kafbench in this folder.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished kafbench(std::vector<std::string> words, const std::string& input = "") const;

  /// a.py, with a class A that counts its lessons in self.n. Each body is one line. That of
  /// predict is on line 7, and that of learn on line 10.
  void write_python(const std::string& predict, const std::string& learn = "pass",
                    const std::string& preamble = "") const;
  /// The same for a.m, where the count is o.n, and the bodies are on lines 11 and 15.
  void write_matlab(const std::string& evaluate, const std::string& train = "") const;

  /// Of the last run, which must have had --save-predictions.
  [[nodiscard]] std::vector<double> predictions(const std::string& label) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] std::string output(const std::string& name) const;
  /// Those that work in this folder.
  [[nodiscard]] std::size_t interpreters() const;
};

inline constexpr const char* python_a = "{ python = 'a.py:A' }";
inline constexpr const char* matlab_a = "{ matlab = 'a.m' }";

}  // namespace kafbench::test
