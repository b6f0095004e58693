#pragma once

#include <filesystem>

namespace kafbench::deploy {

/// Keeps other programs from saving a model at this path. If two streams went on from one model,
/// the second to end would save over all that the first had learned.
///
/// Saving replaces the file, so the lock is on a hidden one beside it. The system lets go of it
/// however the program ends.
class ModelLock {
 public:
  /// Throws std::invalid_argument if another has it, or if the file is neither empty nor a model.
  explicit ModelLock(const std::filesystem::path& model);
  ModelLock(const ModelLock&) = delete;
  ModelLock& operator=(const ModelLock&) = delete;
  ~ModelLock();

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

}  // namespace kafbench::deploy
