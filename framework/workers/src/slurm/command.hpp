#pragma once

#include <base/program.hpp>
#include <string>
#include <vector>

namespace kafbench::workers {

using Reply = base::Printed;

/// Runs a program from the PATH, with no shell. Throws std::runtime_error if there is none. Unless
/// it `must_finish`, an interruption kills it.
Reply run_command(std::vector<std::string> words, bool must_finish = false);

}  // namespace kafbench::workers
