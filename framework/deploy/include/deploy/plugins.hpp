#pragma once

#include <host/plugin.hpp>

namespace kafbench::deploy {

/// Where an algorithm is looked for, as with --plugin-dir and --python.
struct Places {
  std::vector<std::filesystem::path> folders;
  std::string python;
};

/// A plugin by its id, or interpreted code by its source. Whatever had to be skipped is added to
/// `notes`. Throws, with the nearest id, if there is none.
std::shared_ptr<const host::Plugin> find_plugin(const std::string& name, const Places& places,
                                                const std::vector<std::string>& assignments,
                                                std::vector<std::string>& notes);

std::vector<std::string> plugin_ids(const Places& places);

}  // namespace kafbench::deploy
