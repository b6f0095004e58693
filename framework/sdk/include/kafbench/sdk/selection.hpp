#pragma once

#include <algorithm>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench {

/// The first of 0 … count − 1 with the least score.
template <class Score>
std::size_t least_of(std::size_t count, const Score& score) {
  std::size_t least = 0;
  double lowest = score(0);
  for (std::size_t i = 1; i < count; ++i) {
    if (const double own = score(i); own < lowest) [[unlikely]] {
      least = i;
      lowest = own;
    }
  }
  return least;
}

/// The first i with the least |aᵢ / bᵢ|, on vector code. `a` is not empty.
std::size_t least_ratio(Values a, Values b);

/// Finds the atoms with the highest scores.
class Selection {
 public:
  /// Keeps the `wanted` best of score(0) … score(count − 1), best first. Ties go to the older atom.
  template <class Score>
  void keep_best(std::size_t wanted, std::size_t count, const Score& score) {
    const std::size_t size = std::min(wanted, count);
    atoms_.resize(size);
    scores_.resize(size);
    if (size == 0) return;
    for (std::size_t i = 0; i < size; ++i) insert(i, score(i), i);
    double worst = scores_.back();
    for (std::size_t i = size; i < count; ++i) {
      if (const double candidate = score(i); candidate > worst) {
        insert(i, candidate, size - 1);
        worst = scores_.back();
      }
    }
  }

  /// The same for the scores aᵢbᵢ, which are not negative, in any order. For up to eight atoms it
  /// is many times as fast.
  void keep_largest_products(std::size_t wanted, Values a, Values b);

  /// Likewise for scores of any sign.
  void keep_largest(std::size_t wanted, Values scores);

  /// Keeps every atom, oldest first.
  void keep_all(std::size_t count) {
    atoms_.resize(count);
    for (std::size_t i = 0; i < count; ++i) atoms_[i] = i;
  }

  /// Allocates now for keep_best() or keep_all() of up to so many atoms.
  void reserve(std::size_t count) {
    atoms_.reserve(count);
    scores_.reserve(count);
  }

  [[nodiscard]] std::span<const std::size_t> atoms() const { return atoms_; }

 private:
  bool keep_on_vector_code(std::size_t wanted, Values a, const double* b);

  void insert(std::size_t atom, double score, std::size_t place) {
    for (; place > 0 && scores_[place - 1] < score; --place) {
      atoms_[place] = atoms_[place - 1];
      scores_[place] = scores_[place - 1];
    }
    atoms_[place] = atom;
    scores_[place] = score;
  }

  std::vector<std::size_t> atoms_;
  Vector scores_;
  detail::AlignedVector products_;
};

}  // namespace kafbench
