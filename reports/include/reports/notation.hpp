#pragma once

#include <string>
#include <vector>

namespace kafbench::reports {

/// Each number is written by itself, so a column may have 9.6968e-05 over 0.00010808, which is hard
/// to compare. This rewrites them in one way, with the digits that they have: without exponents if
/// that takes few zeros, and else all with one. A text may be a number, "a ± b" or "a to b"; any
/// other is left as it is.
void use_one_notation(const std::vector<std::string*>& column);

}  // namespace kafbench::reports
