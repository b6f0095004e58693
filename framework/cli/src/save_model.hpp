#pragma once

#include <base/atomic_file.hpp>
#include <deploy/model_lock.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>

#include "commands.hpp"

namespace kafbench::cli {

/// For --save-model. It is made before the first trial, so that a refusal costs no time.
class WinnerFile {
 public:
  WinnerFile(const suite::Suite& suite, const RunOptions& options);

  /// Trains the best algorithm that can be saved, and prints the command that uses it. `trials` has
  /// the first run of each.
  ExitStatus save(const results::Results& results, const std::vector<trial::Trial>& trials);

 private:
  [[nodiscard]] std::string command() const;

  const suite::Suite& suite_;
  const RunOptions& options_;
  std::optional<deploy::ModelLock> lock_;
  std::optional<base::AtomicFile> file_;
};

}  // namespace kafbench::cli
