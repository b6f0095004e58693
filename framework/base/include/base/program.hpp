// Other programs, such as Slurm's commands, curl or a browser. No shell reads their words.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace kafbench::base {

/// This process's variables, each as NAME=VALUE.
std::vector<std::string> environment();

/// The file that a shell would run for this name. Empty if there is none.
std::string find_program(const std::string& name);

struct Launch {
  std::vector<std::string> words;  ///< the first is looked for on the PATH
  std::vector<std::string> variables = environment();
  std::map<int, int> descriptors;  ///< for each number that it will use, one of ours
  /// Ctrl-C then does not reach it, and all that it starts can be killed with it.
  bool has_own_group = false;
};

/// Returns its process, which reads nothing. Throws std::system_error.
int start_program(const Launch& launch);

struct Printed {
  bool succeeded;
  std::string output;
  std::string errors;
};

/// Runs it to its end. Every few milliseconds it calls `meanwhile` with the size of the output so
/// far. If that throws, the program is killed.
Printed run_program(Launch launch, const std::function<void(std::size_t bytes)>& meanwhile);

}  // namespace kafbench::base
