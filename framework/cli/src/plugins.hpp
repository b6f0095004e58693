#pragma once

#include <host/registry.hpp>

#include "commands.hpp"

namespace kafbench::cli {

/// Loads the plugins in these folders and the usual ones, and names those that it skips.
host::Registry load_plugins(const Folders& chosen);

/// Throws, with the nearest id, if there is no such plugin.
const host::Plugin& find_plugin(const host::Registry& registry, const std::string& id);

/// Its optional abilities, in words.
std::string describe_offers(const host::Plugin& plugin);

}  // namespace kafbench::cli
