// Matching what a user typed against the names that exist.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kafbench::base {

/// Without the white space around it, no-break spaces included.
std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);

/// The end of a message about an unknown name: `did you mean "step"?` if one is close, else the
/// names to choose from.
std::string suggest(std::string_view unknown, const std::vector<std::string>& known);

}  // namespace kafbench::base
