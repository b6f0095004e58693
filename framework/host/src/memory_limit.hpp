#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace kafbench::host {

/// The cause of a failure at a limit on memory.
std::string out_of_memory(std::optional<std::size_t> bytes);

}  // namespace kafbench::host
