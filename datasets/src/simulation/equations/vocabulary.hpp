// The names that an equation can call.
#pragma once

#include <vector>

#include "formula.hpp"

namespace kafbench::datasets {

/// Null if it is none, as for a law.
const Function* find_function(std::string_view name);

/// Whether it is a function or a law that is there for complex numbers alone. A suite's own name
/// hides such a one, since suites had those names first.
bool is_complex_word(std::string_view name);

/// All of them: functions, laws, and noise, once and sum.
std::vector<std::string> callable_names();

}  // namespace kafbench::datasets
