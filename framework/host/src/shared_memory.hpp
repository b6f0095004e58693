#pragma once

#include <sys/mman.h>

#include <memory>
#include <system_error>

namespace kafbench::host {

inline void check_call(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
}

/// An object that this process shares with those that it forks afterwards.
template <class T>
std::shared_ptr<T> in_shared_memory() {
  void* page = mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  check_call(page != MAP_FAILED);  // NOLINT(performance-no-int-to-ptr)
  return {new (page) T(), [](T* shared) { munmap(shared, sizeof(T)); }};
}

}  // namespace kafbench::host
