#include <fmt/format.h>

#include <algorithm>
#include <reports/wording.hpp>

#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

ExitStatus complexity(const ComplexityOptions& options) {
  struct Row {
    std::string plugin;
    double count;
    std::string formula;
  };
  const host::Registry registry = load_plugins(options.plugin_directories);
  std::vector<Row> rows;
  for (const auto& [id, plugin] : registry.plugins()) {
    if (const auto count =
            plugin->multiplications(options.dimension, options.atoms, options.update_size))
      rows.push_back({id, *count, plugin->formula()});
  }
  std::ranges::stable_sort(rows, {}, &Row::count);

  if (options.csv) {
    print_line("plugin,multiplications");
    for (const Row& row : rows) print_line(fmt::format("{},{:.0f}", row.plugin, row.count));
    return done;
  }
  print_line(fmt::format(
      "Multiplications in one learning step, at L = {}, r = {} and s = {}", options.dimension,
      options.atoms,
      options.update_size == 0 ? options.atoms : std::min(options.update_size, options.atoms)));
  std::vector<std::vector<std::string>> table;
  table.reserve(rows.size());
  for (const Row& row : rows)
    table.push_back({row.plugin, reports::grouped(row.count), row.formula});
  print_table(table, "lrl");
  print_line("These are a model of each algorithm, not a count of what its code executes.");
  return done;
}

}  // namespace kafbench::cli
