// The choice of vector code. It holds for the whole library that links the SDK.
#pragma once

#include <cstddef>

namespace kafbench {

/// The name of a set that this machine can run, best first, or null past the last.
const char* available_instruction_set(std::size_t index);

/// Uses that set from now on. No other thread may be inside the SDK.
void pin_instruction_set(std::size_t index);

const char* current_instruction_set();

}  // namespace kafbench
