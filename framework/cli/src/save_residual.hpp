// --save-residual: what the winner leaves of the target, to listen to.
#pragma once

#include <base/atomic_file.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>
#include <workers/options.hpp>

#include "commands.hpp"

namespace kafbench::cli {

class ResidualFile {
 public:
  /// Before any trial runs. Throws if the suite has no one sound, or the file cannot be written.
  ResidualFile(const suite::Suite& suite, const std::filesystem::path& path);

  /// `trials` are those of the first run.
  ExitStatus save(const results::Results& results, const std::vector<trial::Trial>& trials,
                  const workers::Options& options);

 private:
  void write(const std::string& label, const trial::Trial& trial, const workers::Options& options);

  const suite::Suite& suite_;
  std::filesystem::path path_;
  base::AtomicFile file_;
};

}  // namespace kafbench::cli
