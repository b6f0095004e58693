#pragma once

#include <kafbench/sdk/archive.hpp>

namespace kafbench {

/// Gives each atom a slot that it keeps for as long as it stays.
///
/// Atoms are numbered by age, so removing one renumbers the later ones, and a matrix over them has
/// to move O(r²) entries. A matrix over their slots moves none: the next atom takes over the row
/// and column that were left.
class Slots {
 public:
  /// The atoms.
  [[nodiscard]] std::size_t size() const { return taken_.size(); }
  /// The slots, free ones included.
  [[nodiscard]] std::size_t extent() const { return taken_.size() + free_.size(); }

  [[nodiscard]] std::size_t operator[](std::size_t atom) const { return taken_[atom]; }

  /// Returns the slot of a new last atom.
  std::size_t add();
  void remove(std::size_t atom);

  void state(Archive& archive);

 private:
  std::vector<std::size_t> taken_;
  std::vector<std::size_t> free_;
};

}  // namespace kafbench
