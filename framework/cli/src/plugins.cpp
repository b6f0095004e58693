#include "plugins.hpp"

#include <datasets/names.hpp>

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
                              datasets::suggest(id, registry.ids()));
}

}  // namespace kafbench::cli
