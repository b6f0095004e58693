#include <array>
#include <kafbench/sdk/selection.hpp>

#include "routines.hpp"

namespace kafbench {

std::size_t least_ratio(Values a, Values b) {
  return routines().least_ratio(a.data(), b.data(), a.size());
}

void Selection::keep_largest_products(std::size_t wanted, Values a, Values b) {
  if (a.size() <= wanted) return keep_all(a.size());
  if (keep_on_vector_code(wanted, a, b.data())) return;
  keep_best(wanted, a.size(), [&](std::size_t i) { return a[i] * b[i]; });
}

void Selection::keep_largest(std::size_t wanted, Values scores) {
  if (scores.size() <= wanted) return keep_all(scores.size());
  if (keep_on_vector_code(wanted, scores, nullptr)) return;
  keep_best(wanted, scores.size(), [&](std::size_t i) { return scores[i]; });
}

// It declines more than a few atoms, and where ties would decide.
bool Selection::keep_on_vector_code(std::size_t wanted, Values a, const double* b) {
  scores_.resize(wanted);
  products_.resize(whole_groups(a.size()) + 2 * group_size);
  std::array<std::size_t, 2 * group_size> found;
  if (wanted > group_size ||
      !routines().largest_scores(a.data(), b, a.size(), wanted, products_.data(), found.data()))
    return false;
  atoms_.assign(found.data(), found.data() + wanted);
  return true;
}

}  // namespace kafbench
