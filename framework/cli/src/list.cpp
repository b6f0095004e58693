#include <datasets/catalogue.hpp>
#include <datasets/generators.hpp>

#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

template <class Described>
void print_datasets(std::string_view heading, const std::vector<Described>& all) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(all.size());
  for (const Described& dataset : all) rows.push_back({dataset.name, dataset.description});
  print_line();
  print_line(heading);
  print_table(rows, "ll");
}

}  // namespace

ExitStatus list(const Folders& plugin_directories) {
  const host::Registry registry = load_plugins(plugin_directories);
  std::vector<std::vector<std::string>> rows;
  for (const auto& [id, plugin] : registry.plugins()) rows.push_back({id, plugin->summary()});
  print_line(R"(Plugins (plugin = "…"))");
  print_table(rows, "ll");
  print_datasets(R"(Public datasets (name = "…"))", datasets::catalogue());
  print_datasets(R"(Generators (generator = "…"))", datasets::generators());
  if (const auto suites = host::installation_prefix() / "share/kafbench/suites";
      std::filesystem::exists(suites)) {
    print_line();
    print_line("The shipped suites are in " + suites.string());
  }
  return done;
}

}  // namespace kafbench::cli
