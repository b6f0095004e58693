// results.json.
#pragma once

#include <functional>
#include <results/results.hpp>
#include <string_view>

namespace kafbench::results {

inline constexpr int format_version = 1;

/// Hands `put` the text, piece by piece.
void write_json(const Results& results, const std::function<void(std::string_view)>& put);
std::string to_json(const Results& results);
/// The same without the fields that are blank, and that a file may lack.
std::string to_sparse_json(const Results& results);

/// Throws std::runtime_error, naming `origin` and the field, for anything but whole and consistent
/// results of this format or an earlier one.
Results from_json(std::string_view text, std::string_view origin);

}  // namespace kafbench::results
