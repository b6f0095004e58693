#include <workers/interruption.hpp>

#include <workers/options.hpp>

namespace kafbench::workers {
namespace {

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};
volatile std::sig_atomic_t received_signal = 0;

}  // namespace

InterruptionScope::InterruptionScope() {
  received_signal = 0;
  struct sigaction action {};
  action.sa_handler = [](int signal) { received_signal = signal; };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < stop_signals.size(); ++i) {
    sigaction(stop_signals.at(i), nullptr, &earlier_.at(i));
    const bool is_under_nohup =
        stop_signals.at(i) == SIGHUP && earlier_.at(i).sa_handler == SIG_IGN;
    if (!is_under_nohup) sigaction(stop_signals.at(i), &action, nullptr);
  }
}

InterruptionScope::~InterruptionScope() {
  for (std::size_t i = 0; i < stop_signals.size(); ++i)
    sigaction(stop_signals.at(i), &earlier_.at(i), nullptr);
}

void check_interruption() {
  if (received_signal != 0) throw Interrupted{received_signal};
}

}  // namespace kafbench::workers
