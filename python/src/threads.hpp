// How a call shares the interpreter with other threads, and with Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <mutex>
#include <utility>

namespace kafbench::python {

/// Lets other Python threads run during `wait`, which must neither throw nor touch a Python object.
void waiting(const auto& wait) {
  PyThreadState* const thread = PyEval_SaveThread();
  wait();
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    // Python is exiting, and ends a daemon thread by unwinding it, which would abort the process.
    while (true) pause();
  }
}

inline std::atomic<int> threads_at_work = 0;

/// The same for `work` that may throw, and that may run a plugin.
void without_gil(const auto& work) {
  std::exception_ptr error;
  ++threads_at_work;
  waiting([&] {
    try {
      work();
    } catch (...) {
      error = std::current_exception();
    }
    --threads_at_work;
  });
  if (error) std::rethrow_exception(error);
}

/// Python does not wait for its daemon threads, and the exit destroys the plugins' static objects.
/// So the exit must wait until each has finished its block, after which it never gets the GIL back.
inline void let_work_finish_at_exit() {
  pthread_atfork(nullptr, nullptr, [] { threads_at_work = 0; });
  Py_AtExit([] {
    // Interpreted code may hang, and has no such objects.
    for (int hundredths = 0; threads_at_work > 0 && hundredths < 1000; ++hundredths) usleep(10'000);
  });
}

/// Never waits while it holds the GIL, which the mutex's owner may need.
inline std::unique_lock<std::recursive_mutex> take_turn(std::recursive_mutex& mutex) {
  std::unique_lock lock(mutex, std::try_to_lock);
  if (!lock) waiting([&] { lock.lock(); });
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
  std::size_t done = 0;
  while (done < total) {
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
