#include "dependencies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace kafbench::datasets {
namespace {

using Sources = std::map<std::size_t, std::size_t>;

void check_use(const Rule& rule, const Use& use, const Rule& used, const Sources& its_sources) {
  const auto back = its_sources.find(rule.column);
  const auto refuse = [&](const std::string& cause) { rule.fail({use.at, cause}); };
  if (use.is_variance) {
    if (back == its_sources.end()) return;
    refuse(
        fmt::format("this is a circle: the noise needs the variance of {0} over the whole run, "
                    "and {0} depends on that noise; use normal(0, deviation)",
                    used.name));
  }
  if (use.lag > 0 || used.column < rule.column) return;
  if (&used == &rule)
    refuse(
        fmt::format("this is a circle: {0} needs itself; its row before is {0}[n-1]", rule.name));
  if (back != its_sources.end() && back->second == 0) {
    refuse(
        fmt::format("this is a circle: {0} needs {1}, and {1} needs {0}; the row before is "
                    "{1}[n-1]",
                    rule.name, used.name));
  }
  refuse(
      fmt::format("{0} is defined further down, so its row n is still in the future; move its "
                  "equation above this one, or use {0}[n-1]",
                  used.name));
}

}  // namespace

// Dijkstra's method, with lags for lengths.
Sources sources_of(const std::vector<Rule>& rules, std::size_t column, bool with_variances) {
  Sources found;
  std::set<std::pair<std::size_t, std::size_t>> waiting;
  const auto follow = [&](std::size_t from, std::size_t lag) {
    if (from < rules.front().column) return;
    for (const Use& use : rules[from - rules.front().column].uses) {
      if ((with_variances || !use.is_variance) && !found.contains(use.column))
        waiting.emplace(lag + use.lag, use.column);
    }
  };
  for (follow(column, 0); !waiting.empty();) {
    const auto [lag, next] = waiting.extract(waiting.begin()).value();
    if (found.try_emplace(next, lag).second) follow(next, lag);
  }
  return found;
}

std::vector<Stage> plan_stages(std::vector<Rule>& rules) {
  const std::size_t first = rules.front().column;
  std::vector<Sources> sources;
  for (const Rule& rule : rules) sources.push_back(sources_of(rules, rule.column, true));
  // Counting itself, a rule has the same sources as the others of its stage, and more than those of
  // any stage that it rests on.
  std::map<std::pair<std::size_t, std::vector<std::size_t>>, Stage> stages;
  for (Rule& rule : rules) {
    for (const Use& use : rule.uses) {
      if (use.column >= first)
        check_use(rule, use, rules[use.column - first], sources[use.column - first]);
    }
    std::set<std::size_t> columns{rule.column};
    for (const auto& source : sources[rule.column - first]) columns.insert(source.first);
    stages[{columns.size(), {columns.begin(), columns.end()}}].push_back(&rule);
  }
  std::vector<Stage> ordered;
  for (auto& entry : stages) ordered.push_back(std::move(entry.second));
  return ordered;
}

}  // namespace kafbench::datasets
