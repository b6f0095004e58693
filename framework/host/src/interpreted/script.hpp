#pragma once

#include <host/plugin.hpp>

#include "dialect.hpp"

namespace kafbench::host {

/// A plugin that is the user's code in an interpreter. Throws LoadError.
std::unique_ptr<Plugin> open_script(const Source& source, const Dialect& dialect);

}  // namespace kafbench::host
