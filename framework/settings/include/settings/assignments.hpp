#pragma once

#include <host/plugin.hpp>

namespace kafbench::settings {

/// Reads parameters written as NAME=VALUE, where a value is as in a suite. The quotes around a
/// choice and the brackets around a list may be left out. `origin` starts the message of a
/// SettingError.
host::GivenValues read_assignments(const std::vector<std::string>& assignments,
                                   const host::Plugin& plugin, const std::string& origin);

/// The same, as interpreted code must be told of them before it is opened.
std::vector<host::Mention> mentions_in(const std::vector<std::string>& assignments,
                                       const std::string& origin);

}  // namespace kafbench::settings
