#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace kafbench::host {

/// Lets a process allocate so many bytes more, and offers it as the first to be killed if the
/// machine runs out all the same.
void limit_memory(int process, std::optional<std::size_t> bytes);

/// The cause of a failure at that limit.
std::string out_of_memory(std::optional<std::size_t> bytes);

}  // namespace kafbench::host
