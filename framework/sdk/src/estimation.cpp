#include <algorithm>
#include <kafbench/sdk/estimation.hpp>

namespace kafbench {

EstimationTask::EstimationTask(std::span<const kafbench_parameter> parameters, bool offers_kernels,
                               const kafbench_config& config, const kafbench_estimation& request)
    : parameters_(parameters),
      offers_kernels_(offers_kernels),
      config_(config),
      request_(request),
      values_(parameters.size()) {
  for (const kafbench_value& value : std::span(config.values, parameters.size()))
    numbers_.emplace_back(value.numbers, value.numbers + value.count);
}

Vector* EstimationTask::free(std::string_view name) {
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    if (parameters_[i].name == name && request_.estimates[i].numbers != nullptr)
      return &numbers_[i];
  }
  return nullptr;
}

Settings EstimationTask::settings() {
  for (std::size_t i = 0; i < values_.size(); ++i)
    values_[i] = {numbers_[i].data(), numbers_[i].size()};
  return {parameters_, {config_.dimension, config_.seed, values_.data()}, offers_kernels_};
}

void EstimationTask::finish() const {
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    kafbench_estimate& estimate = request_.estimates[i];
    if (estimate.numbers == nullptr) continue;
    if (numbers_[i].size() > std::max(estimate.count, config_.dimension))
      throw std::length_error("an estimate has more numbers than there is room for");
    std::ranges::copy(numbers_[i], estimate.numbers);
    estimate.count = numbers_[i].size();
  }
}

}  // namespace kafbench
