#pragma once

#include <algorithm>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench::projection {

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

  /// Keeps every atom, oldest first.
  void keep_all(std::size_t count) {
    atoms_.resize(count);
    for (std::size_t i = 0; i < count; ++i) atoms_[i] = i;
  }

  [[nodiscard]] std::span<const std::size_t> atoms() const { return atoms_; }

 private:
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
};

}  // namespace kafbench::projection
