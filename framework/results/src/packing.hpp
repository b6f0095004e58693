#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// Moves its long curves into Entry::packed.
void pack_curves(Entry& entry);
/// And back. Throws std::invalid_argument if one is damaged.
void unpack_curves(Entry& entry);

}  // namespace kafbench::results
