#pragma once

#include <host/model.hpp>
#include <trial/trial.hpp>

namespace kafbench::trial {

/// Scores a model on a test set in the middle of a run. The model learns nothing from it.
class TestError {
 public:
  explicit TestError(const Trial& trial) : trial_(trial) {}

  /// The mean squared error, which is not finite if a prediction is not.
  double measure(host::Model& model, const TestPoint& point);

 private:
  const Trial& trial_;
  pipeline::Block block_;
  std::optional<std::size_t> block_first_;  // a test set that fits in one block is read only once
  std::vector<double> predictions_;
};

}  // namespace kafbench::trial
