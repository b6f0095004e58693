#include "support/project.hpp"

#include <datasets/files.hpp>
#include <fstream>
#include <results/json.hpp>
#include <workers/cache.hpp>

#include "support/suites.hpp"

namespace kafbench::test {

Project::Project(const std::string& suite) {
  write("suite.toml", suite);
  write("data.csv", counting_csv(60));
  write("plugins/unruly.so", datasets::read_bytes(build_directory() / "fixtures/unruly/unruly.so"));
}

std::vector<std::string> Project::command(const std::vector<std::string>& options) const {
  std::vector<std::string> words{build_directory() / "bin/kafbench",
                                 "run",
                                 path() / "suite.toml",
                                 "--out",
                                 path() / "out 'a' %j $x",
                                 "--plugin-dir",
                                 path() / "plugins",
                                 "--cache-dir",
                                 path() / "cache"};
  words.insert(words.end(), options.begin(), options.end());
  return words;
}

std::string Project::numbers() const {
  const std::filesystem::path out = command()[4];
  results::Results all = results::from_json(datasets::read_bytes(out / "results.json"), "results");
  all.executions = {{}};
  for (results::Dataset& dataset : all.datasets) {
    for (results::Entry& entry : dataset.entries) {
      for (results::Run& run : entry.runs) run.outcome.ns_per_sample = 0;
    }
  }
  return results::to_json(all) +
         (exists(out / "predictions.csv") ? datasets::read_bytes(out / "predictions.csv") : "");
}

std::vector<CsvRow> Project::summary() const {
  // Causes have commas in them.
  std::string text = datasets::read_bytes(command()[4] + "/summary.csv");
  bool is_quoted = false;
  for (char& c : text) {
    is_quoted = is_quoted != (c == '"');
    if (is_quoted && c == ',') c = ' ';
  }
  return parse_csv(text);
}

std::size_t Project::cached_trials() const {
  return workers::Cache(path() / "cache").size().trials;
}

std::size_t Project::processes() const {
  std::size_t count = 0;
  for (const auto& process : std::filesystem::directory_iterator("/proc")) {
    std::string words;
    std::getline(std::ifstream(process.path() / "cmdline"), words);
    count += words.find(path().string()) != std::string::npos ? 1 : 0;
  }
  return count;
}

}  // namespace kafbench::test
