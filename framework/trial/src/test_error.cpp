#include "test_error.hpp"

namespace kafbench::trial {

double TestError::measure(host::Model& model, const TestPoint& point) {
  const pipeline::Samples& samples = trial_.samples_at(point.first);
  const std::size_t count = trial_.split.samples - trial_.split.first_scored;
  const std::size_t most = std::max<std::size_t>((1U << 20U) / samples.layout().dimension(), 1);
  double squares = 0;
  for (std::size_t done = 0; done < count; done += most) {
    const std::size_t size = std::min(most, count - done);
    if (block_first_ != point.first + done) samples.read(point.first + done, size, block_);
    block_first_ = point.first + done;
    predictions_.assign(size, datasets::no_value);
    model.predict(block_.inputs, predictions_);
    for (std::size_t i = 0; i < size; ++i) {
      const double error = block_.truths[i] - (predictions_[i] + block_.offsets[i]);
      squares += error * error;
    }
  }
  return squares / static_cast<double>(count);
}

}  // namespace kafbench::trial
