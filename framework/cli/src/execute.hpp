#pragma once

#include <suite/suite.hpp>

#include "commands.hpp"

namespace kafbench::cli {

/// Runs a suite, saves its outputs and prints its standings. Without --out they go to out/NAME.
ExitStatus execute(const suite::Suite& suite, const RunOptions& options,
                   const std::filesystem::path& name);

}  // namespace kafbench::cli
