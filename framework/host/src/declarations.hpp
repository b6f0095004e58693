// Checks what a plugin says about itself, so that the rest of the host can trust it.
#pragma once

#include <host/plugin.hpp>

namespace kafbench::host {

// Each throws std::invalid_argument with the fault.

void check_core(const kafbench_plugin& table);
Parameters read_parameters(const kafbench_plugin& table);
Plugin::Extensions read_extensions(const kafbench_plugin& table);

}  // namespace kafbench::host
