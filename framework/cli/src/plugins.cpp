#include "plugins.hpp"

#include <fmt/format.h>

#include <base/names.hpp>

#include "terminal.hpp"

namespace kafbench::cli {

host::Registry load_plugins(const Folders& chosen) {
  host::Registry registry(host::plugin_directories(chosen));
  for (const std::string& reason : registry.skipped()) print_message("skipped " + reason);
  return registry;
}

const host::Plugin& find_plugin(const host::Registry& registry, const std::string& id) {
  if (const host::Plugin* plugin = registry.find(id)) return *plugin;
  throw std::invalid_argument("there is no plugin \"" + id + "\"; " +
                              base::suggest(id, registry.ids()));
}

std::string describe_offers(const host::Plugin& plugin) {
  const host::Offers offered = plugin.offers();
  std::vector<std::string> offers;
  if (offered.dictionary) offers.emplace_back("dictionary size");
  if (offered.memory) offers.emplace_back("memory");
  if (offered.variance) offers.emplace_back("predictive variance");
  if (offered.geometry) offers.emplace_back("atoms and metric");
  if (offered.state) offers.emplace_back("saving and loading");
  return fmt::to_string(fmt::join(offers, ", "));
}

}  // namespace kafbench::cli
