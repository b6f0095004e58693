// The table on which choices are made. One wild value would outweigh all the other rows in a
// regression, and one large series all the small ones.
#pragma once

#include <choice/choice.hpp>

namespace kafbench::choice {

struct Evidence {
  Timeline timeline;  ///< its table has blanks for wild values, and series in their own units
  Rows opening;       ///< the rows whose targets can be used there
  std::vector<std::size_t> per_series;  ///< see Layout
};

/// `layout` has the target, and as its inputs all the columns that may be chosen.
Evidence gather_evidence(const Timeline& timeline, Layout layout,
                         std::span<const std::uint32_t> opening);

}  // namespace kafbench::choice
