// A deployment as a file. docs/stream.md gives its layout.
#pragma once

#include <deploy/deployment.hpp>

namespace kafbench::deploy {

/// The plugin must offer its state.
std::string to_model_file(const Deployment& deployment);

/// Throws std::runtime_error, naming `origin`, for a file that is damaged, too new, or not for this
/// plugin.
Deployment from_model_file(std::string_view bytes, const host::Plugin& plugin,
                           const std::string& origin);

/// What the command line would call its plugin. Throws as from_model_file() does.
std::string plugin_in_model_file(std::string_view bytes, const std::string& origin);

/// Its parameters as NAME=VALUE, unchecked. Interpreted code needs them to be opened.
std::vector<std::string> assignments_in_model_file(std::string_view bytes);

/// Throws std::invalid_argument if there is a file here that is neither empty nor a model.
void check_may_replace(const std::filesystem::path& path);

}  // namespace kafbench::deploy
