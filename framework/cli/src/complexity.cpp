#include <fmt/format.h>

#include <algorithm>
#include <reports/wording.hpp>
#include <results/csv.hpp>
#include <settings/assignments.hpp>
#include <suite/suite.hpp>

#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

struct Count {
  std::string plugin;
  double count;
  std::string formula;
};

// Its formula may use its parameters, so it takes an object.
Count count_class(const std::string& argument, const ComplexityOptions& options) {
  const suite::Newcomer named(argument);
  if (host::language_of(named.name) == host::Language::native)
    throw std::invalid_argument(named.name +
                                " is no Python or MATLAB class; every plugin is counted already, "
                                "and --plugin-dir adds a folder of them");
  const auto plugin =
      open_named(named.name, options.plugins, settings::mentions_in(options.assignments, "--set"));
  const host::GivenValues given = settings::read_assignments(options.assignments, *plugin, "--set");
  if (const std::string refusal = rehearse(*plugin, given, options.dimension); !refusal.empty())
    throw host::LoadError(refusal);
  const host::Values values = host::resolve(plugin->parameters(), given, options.dimension, 1);
  const auto count =
      plugin->create(values, options.dimension, 1)->multiplications_at(options.atoms);
  if (!count)
    throw std::invalid_argument(
        plugin->id() +
        R"( declares no count; give its kafbench a formula, as in "multiplications": "(L + 2) * r + 4")");
  return {named.label.empty() ? plugin->id() : named.label, *count, plugin->formula()};
}

}  // namespace

ExitStatus complexity(const ComplexityOptions& options) {
  if (options.added.empty() && !options.assignments.empty())
    throw std::invalid_argument("--set is for a class that is named too");
  const host::Registry registry = load_plugins(options.plugins.directories);
  std::vector<Count> rows;
  for (const std::string& argument : options.added) rows.push_back(count_class(argument, options));
  for (const auto& [id, plugin] : registry.plugins()) {
    if (const auto count =
            plugin->multiplications(options.dimension, options.atoms, options.update_size))
      rows.push_back({id, *count, plugin->formula()});
  }
  std::ranges::stable_sort(rows, {}, &Count::count);

  if (options.csv) {
    print_line("plugin,multiplications");
    for (const Count& row : rows)
      print_line(fmt::format("{},{:.0f}", results::csv_text(row.plugin), row.count));
    return done;
  }
  print_line(fmt::format(
      "Multiplications in one learning step, at L = {}, r = {} and s = {}", options.dimension,
      options.atoms,
      options.update_size == 0 ? options.atoms : std::min(options.update_size, options.atoms)));
  std::vector<std::vector<std::string>> table;
  table.reserve(rows.size());
  for (const Count& row : rows)
    table.push_back({row.plugin, reports::grouped(row.count), row.formula});
  print_table(table, "lrl");
  print_line("These are a model of each algorithm, not a count of what its code executes.");
  return done;
}

}  // namespace kafbench::cli
