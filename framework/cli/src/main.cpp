#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "commands.hpp"
#include "terminal.hpp"

namespace {

// The next file to be opened would take a closed one's number, and with it whatever is printed.
void open_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDWR);
  }
}

}  // namespace

int main(int argc, char** argv) {
  open_standard_streams();
  // A parent that ignores this signal would pass that on, and workers could then not be waited for.
  std::signal(SIGCHLD, SIG_DFL);
  int status = kafbench::cli::bad_input;
  try {
    status = kafbench::cli::run_command_line(argc, argv);
    kafbench::cli::check_output();
  } catch (const kafbench::cli::OutputLost& error) {
    kafbench::cli::print_message(error.what());
    status = kafbench::cli::not_saved;
  } catch (const std::bad_alloc&) {
    kafbench::cli::print_message("out of memory");
  } catch (const std::exception& error) {
    kafbench::cli::print_message(error.what());
  }
  // An ordinary exit would run the plugins' destructors, which may print, hang or crash.
  std::fflush(nullptr);
  std::_Exit(status);
}
