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

host::Form form_for(const host::Plugin& plugin, const ComplexityOptions& options) {
  const std::size_t parts = options.is_complex ? 2 : 1;
  return {parts * options.dimension, parts * options.outputs,
          options.is_complex && plugin.takes_complex()};
}

// From the count of one of its models.
Count count_all(std::string name, const host::Plugin& plugin, const host::Form& form, double of_one,
                const ComplexityOptions& options) {
  const host::Form one = plugin.form_of_one(form);
  const std::size_t models = plugin.models_for(form);
  std::string formula = form.is_complex ? plugin.complex_formula() : plugin.formula();
  if (options.is_complex && !form.is_complex) formula += "; at 2L";
  if (models > 1) formula += fmt::format("; for each of {} models", models);
  if (one.targets() > 1)
    formula += fmt::format("; and a little more for each of {} outputs", one.targets());
  return {std::move(name), of_one * static_cast<double>(models), formula};
}

std::optional<Count> count_plugin(const host::Plugin& plugin, const ComplexityOptions& options) {
  const host::Form form = form_for(plugin, options);
  const host::Form one = plugin.form_of_one(form);
  std::optional<double> count = plugin.multiplications(one, options.atoms, options.update_size);
  if (!count) return std::nullopt;
  if (one.targets() > 1) {
    const host::GivenValues none(plugin.parameters().size());
    count = plugin.create(host::resolve(plugin.parameters(), none, one.length(), 1), one, 1)
                ->multiplications_at(options.atoms);
  }
  return count_all(plugin.id(), plugin, form, count.value_or(0), options);
}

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
  const host::Form form = form_for(*plugin, options);
  const host::Values values = host::resolve(plugin->parameters(), given, form.length(), 1);
  if (const std::string refusal = rehearse(*plugin, given, form.length()); !refusal.empty())
    throw host::LoadError(refusal);
  const auto count =
      plugin->create(values, plugin->form_of_one(form), 1)->multiplications_at(options.atoms);
  if (!count)
    throw std::invalid_argument(
        plugin->id() +
        R"( declares no count; give its kafbench a formula, as in "multiplications": "(L + 2) * r + 4")");
  return count_all(named.label.empty() ? plugin->id() : named.label, *plugin, form, *count,
                   options);
}

}  // namespace

ExitStatus complexity(const ComplexityOptions& options) {
  if (options.added.empty() && !options.assignments.empty())
    throw std::invalid_argument("--set is for a class that is named too");
  const host::Registry registry = load_plugins(options.plugins.directories);
  std::vector<Count> rows;
  for (const std::string& argument : options.added) rows.push_back(count_class(argument, options));
  for (const auto& [id, plugin] : registry.plugins()) {
    if (auto count = count_plugin(*plugin, options)) rows.push_back(std::move(*count));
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
