#pragma once

#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// What a ParameterEstimator works on: some consecutive samples, none of which is scored, and the
/// plugin's parameters. It changes those that are free, and leaves its answer in them.
class EstimationTask {
 public:
  EstimationTask(std::span<const kafbench_parameter> parameters, bool offers_kernels,
                 const kafbench_config& config, const kafbench_estimation& request);

  [[nodiscard]] Values targets() const { return {request_.targets, request_.count}; }
  [[nodiscard]] Input input(std::size_t n) const {
    return {request_.inputs + n * config_.dimension, config_.dimension};
  }
  /// The median distance between distinct inputs.
  [[nodiscard]] double scale() const { return request_.scale; }

  /// The numbers of a parameter that is to be estimated, at first its default. A list may grow to
  /// one for each input. Null if the parameter is held as it is, or is not declared.
  [[nodiscard]] Vector* free(std::string_view name);

  /// With the numbers as they are now. It is valid until they change.
  [[nodiscard]] Settings settings();

  /// Hands the free numbers to the host.
  void finish() const;

 private:
  std::span<const kafbench_parameter> parameters_;
  bool offers_kernels_;
  kafbench_config config_;
  kafbench_estimation request_;
  std::vector<Vector> numbers_;
  std::vector<kafbench_value> values_;
};

}  // namespace kafbench
