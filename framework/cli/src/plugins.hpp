#pragma once

#include <host/registry.hpp>

#include "commands.hpp"

namespace kafbench::cli {

/// Loads the plugins in these folders and the usual ones, and names those that it skips.
host::Registry load_plugins(const Folders& chosen, const host::Interpreters& interpreters = {});

/// The same for a run, which also names each file of code before it runs.
host::Registry load_plugins_to_run(const RunOptions& options);

/// A plugin by its id, or interpreted code with what is said of its parameters. Throws, with the
/// nearest id, if there is no such plugin.
std::shared_ptr<const host::Plugin> open_named(const std::string& name,
                                               const PluginOptions& options,
                                               const std::vector<host::Mention>& mentions = {},
                                               bool mentions_are_defaults = false);

/// That of a file, a module or a folder of code. A folder is MATLAB's if it has any .m file.
host::Language language_of_code(const std::string& name);

/// Has interpreted code show what it offers. Returns why it cannot work, or else nothing.
std::string rehearse(const host::Plugin& plugin, const host::GivenValues& given,
                     std::size_t dimension);

struct Family {
  std::string name;
  std::vector<const host::Plugin*> plugins;
};
/// By name, with the plugins that declare none at the end.
std::vector<Family> families(const host::Registry& registry);

/// Its optional abilities, in words.
std::string describe_offers(const host::Plugin& plugin);

}  // namespace kafbench::cli
