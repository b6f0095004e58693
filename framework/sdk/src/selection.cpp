#include <array>
#include <kafbench/sdk/selection.hpp>

#include "routines.hpp"

namespace kafbench {

void Selection::keep_largest_products(std::size_t wanted, Values a, Values b) {
  if (a.size() <= wanted) return keep_all(a.size());
  scores_.resize(wanted);
  products_.resize(whole_groups(a.size()) + 2 * group_size);
  std::array<std::size_t, 2 * group_size> found;
  // The vector code declines where ties would decide.
  if (wanted <= group_size && routines().largest_products(a.data(), b.data(), a.size(), wanted,
                                                          products_.data(), found.data())) {
    atoms_.assign(found.data(), found.data() + wanted);
  } else {
    keep_best(wanted, a.size(), [&](std::size_t i) { return a[i] * b[i]; });
  }
}

}  // namespace kafbench
