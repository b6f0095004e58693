// A plugin's parameters, as a suite writes them.
#pragma once

#include <host/registry.hpp>

#include <settings/node.hpp>

namespace kafbench::settings {

/// The index of a parameter. `node` is where its name stands.
std::size_t find_parameter(const std::string& name, const Node& node, const host::Plugin& plugin);

host::Value read_value(const Node& node, const host::Plugin& plugin, std::size_t parameter);

/// `params` is null if there are none.
host::GivenValues read_parameters(const Node* params, const host::Plugin& plugin);

/// Several values to try, from a list that is not empty.
std::vector<host::Value> read_values(const Node& list, const host::Plugin& plugin,
                                     std::size_t parameter);

}  // namespace kafbench::settings
