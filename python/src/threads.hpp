// How a call shares the interpreter with other threads, and with Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <utility>

namespace kafbench::python {

/// Lets other Python threads run during `work`, which must not touch a Python object.
void without_gil(const auto& work) {
  PyThreadState* const thread = PyEval_SaveThread();
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    // Python is exiting, and ends a daemon thread by unwinding it, which would abort the process.
    while (true) pause();
  }
  if (error) std::rethrow_exception(error);
}

/// Never waits while it holds the GIL, which the mutex's owner may need.
inline std::unique_lock<std::recursive_mutex> take_turn(std::recursive_mutex& mutex) {
  std::unique_lock lock(mutex, std::try_to_lock);
  if (!lock) without_gil([&] { lock.lock(); });
  return lock;
}

/// Calls `work(first, count)` on blocks that cover `total` samples, without the GIL, and looks for
/// an interrupt ten times a second. A sample may take nanoseconds or seconds, so the blocks grow
/// only while they are quick.
void in_blocks(std::size_t total, const auto& work) {
  using Clock = std::chrono::steady_clock;
  using std::chrono::milliseconds;
  constexpr std::size_t largest = 4096;
  std::size_t size = 16;
  for (std::size_t done = 0; done < total;) {
    if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
    without_gil([&] {
      const auto start = Clock::now();
      for (auto now = start; done < total && now - start < milliseconds(100);) {
        const std::size_t count = std::min(size, total - done);
        work(done, count);
        done += count;
        const auto before = std::exchange(now, Clock::now());
        size = now - before < milliseconds(10) ? std::min(2 * size, largest) : (size + 1) / 2;
      }
    });
  }
}

}  // namespace kafbench::python
