#include <fmt/format.h>

#include <datasets/catalogue.hpp>
#include <datasets/generators.hpp>

#include "native_data.hpp"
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
  print_line(R"(Plugins (plugin = "…"))");
  for (const Family& family : families(registry)) {
    std::vector<std::vector<std::string>> rows;
    for (const host::Plugin* plugin : family.plugins) {
      rows.push_back({fmt::format("  {:<16}", plugin->id()), plugin->summary()});
      if (!plugin->use_when().empty()) rows.push_back({"", "  " + plugin->use_when()});
      if (const std::string data = describe_native_data(*plugin); !data.empty())
        rows.push_back({"", "  It takes " + data + " natively."});
    }
    print_line();
    print_line("  " + family.name);
    print_table(rows, "ll");
  }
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
