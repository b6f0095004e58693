// results.json.
#pragma once

#include <results/results.hpp>
#include <string_view>

namespace kafbench::results {

inline constexpr int format_version = 1;

std::string to_json(const Results& results);

/// Throws std::runtime_error, naming `origin` and the field, for anything but whole and consistent
/// results of this format or an earlier one.
Results from_json(std::string_view text, std::string_view origin);

}  // namespace kafbench::results
