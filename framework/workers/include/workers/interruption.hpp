#pragma once

#include <array>
#include <csignal>

namespace kafbench::workers {

/// While there is one, Ctrl-C and its like only ask for the run to stop, so that it can clean up.
class InterruptionScope {
 public:
  InterruptionScope();
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;
  ~InterruptionScope();

 private:
  std::array<struct sigaction, 3> earlier_{};
};

/// Throws Interrupted if that has been asked.
void check_interruption();

}  // namespace kafbench::workers
