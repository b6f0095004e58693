#include "bench.hpp"

#include <fmt/format.h>

#include <datasets/files.hpp>

namespace kafbench::test {

Bench::Bench() : Project("") {
  std::filesystem::copy(source_directory() / "tests/interpreted/algorithms", path());
  std::filesystem::copy(source_directory() / "tests/traces/input.csv", path());
}

Finished Bench::run_with(const std::string& algorithms, const std::vector<std::string>& options,
                         const std::string& dataset_keys) const {
  write("suite.toml",
        fmt::format("dataset = {{ file = 'input.csv', target = 'y'{} }}\nprotocol.skip = 100\n"
                    "algorithm = [{}]\n",
                    dataset_keys, algorithms));
  return run(options);
}

Finished Bench::kafbench(std::vector<std::string> words, const std::string& input) const {
  words.insert(words.begin(), {"env", "-C", path(), build_directory() / "bin/kafbench"});
  return run_program(words, input);
}

void Bench::write_python(const std::string& predict, const std::string& learn,
                         const std::string& preamble) const {
  write("a.py", fmt::format(R"(import os, random, subprocess, sys, time, numpy as np
{}
class A:
    def __init__(self, step=0.5, extra=None):
        self.step, self.extra, self.n = step, extra, 0
    def predict(self, u):
        {}
    def learn(self, u, d):
        self.n += 1
        {}
)",
                            preamble, predict, learn));
}

void Bench::write_matlab(const std::string& evaluate, const std::string& train) const {
  write("a.m", fmt::format(R"(classdef a < handle
  properties
    step = 0.5; extra = [];
  end
  properties
    n = 0;
  end
  methods
    function o = a(p), if nargin > 0, for f = fieldnames(p)', o.(f{{1}}) = p.(f{{1}}); end, end, end
    function y = evaluate(o, x)
      {}
    end
    function train(o, x, d)
      o.n = o.n + 1;
      {}
    end
  end
end
)",
                           evaluate, train));
}

std::vector<double> Bench::predictions(const std::string& label) const {
  std::vector<double> found;
  for (const CsvRow& row : parse_csv(output("predictions.csv"))) {
    if (row.at("label") == label) found.push_back(std::stod(row.at("prediction")));
  }
  return found;
}

std::string Bench::read(const std::string& name) const {
  return datasets::read_bytes(path() / name);
}

std::string Bench::output(const std::string& name) const { return read(command()[4] + '/' + name); }

std::size_t Bench::interpreters() const {
  std::size_t count = 0;
  for (const auto& process : std::filesystem::directory_iterator("/proc")) {
    std::error_code ignored;
    count += std::filesystem::equivalent(process.path() / "cwd", path(), ignored) ? 1 : 0;
  }
  return count;
}

}  // namespace kafbench::test
