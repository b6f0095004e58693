#pragma once

#include <cstddef>
#include <optional>

namespace kafbench::host {

/// Lets this process allocate so many bytes more, and offers it as the first to be killed if the
/// machine runs out all the same.
void limit_own_memory(std::optional<std::size_t> bytes);

}  // namespace kafbench::host
