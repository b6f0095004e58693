// How much data kafbench takes on. Each limit lies well above real use; docs/data.md lists them.
#pragma once

#include <cstddef>

namespace kafbench::datasets::limits {

inline constexpr std::size_t file_bytes = std::size_t{16} << 30;
inline constexpr std::size_t unpacked_bytes = std::size_t{4} << 30;  ///< of one sheet or variable
inline constexpr std::size_t row_bytes = std::size_t{16} << 20;
inline constexpr std::size_t columns = 16384;
inline constexpr std::size_t cells = 1'000'000'000;
inline constexpr std::size_t labels = 10000;  ///< different texts in a column, or series in a table
inline constexpr std::size_t few_labels = 30;  ///< up to which each is worth an input of its own
inline constexpr std::size_t dimension = 100'000;  ///< inputs times lags

inline constexpr std::size_t list_items = 1'000'000;  ///< of a list from a file

inline constexpr std::size_t equations = 500;
inline constexpr std::size_t equation_bytes = 2000;
inline constexpr std::size_t bracket_depth = 32;
inline constexpr std::size_t equation_tokens = 300'000;  ///< in all, with each sum written out
inline constexpr std::size_t equation_lag = 1'000'000;

}  // namespace kafbench::datasets::limits
