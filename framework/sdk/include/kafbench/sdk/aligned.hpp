#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace kafbench::detail {

/// Vector code works on groups of this many numbers, which no vector exceeds.
inline constexpr std::size_t group_size = 8;

constexpr std::size_t whole_groups(std::size_t count) {
  return (count + group_size - 1) / group_size * group_size;
}

template <class T>
struct GroupAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{group_size * sizeof(double)};

  T* allocate(std::size_t count) {
    return static_cast<T*>(operator new(count * sizeof(T), alignment));
  }
  void deallocate(T* entries, std::size_t /*count*/) { operator delete(entries, alignment); }
  bool operator==(const GroupAllocator&) const = default;
};

/// Each group fills one cache line, where an ordinary vector's would straddle two.
using AlignedVector = std::vector<double, GroupAllocator<double>>;

}  // namespace kafbench::detail
