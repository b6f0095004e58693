#pragma once

#include <span>

#include "heading.hpp"

namespace kafbench::datasets {

/// Which columns a header leaves out, when every row below it has more fields.
enum class Unnamed {
  last,    ///< as where a logger adds a flag
  first,   ///< the row names of R's write.table
  unclear  ///< either; or the rows may be cut at commas that belong to their numbers
};

Unnamed find_unnamed(const OpeningRow& header, std::span<const OpeningRow> data, bool has_commas);

}  // namespace kafbench::datasets
