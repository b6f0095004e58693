#include <algorithm>
#include <cstdio>
#include <kafbench/sdk/detail/declaration.hpp>
#include <kafbench/sdk/estimation.hpp>
#include <kafbench/sdk/instruction_set.hpp>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench::detail {

Count::Count(Complexity complexity, int factor)
    : formula_(complexity.formula != nullptr ? complexity.formula : ""),
      count_(complexity.count),
      factor_(factor) {
  if (factor != 1 && !formula_.empty()) formula_ = std::to_string(factor) + "(" + formula_ + ")";
}

double Count::multiplications(StepSize size) const {
  return count_ == nullptr ? 0 : factor_ * count_(size);
}

Declaration::Declaration(Description description, bool is_kernel_filter, bool is_only_complex)
    : description_(std::move(description)),
      offers_kernels_(is_kernel_filter && add_kernel_parameters(description_)),
      real_count_(description_.complexity),
      complex_count_(description_.complex_complexity.formula != nullptr
                         ? Count(description_.complex_complexity)
                         : Count(description_.complexity, is_only_complex ? 1 : 4)),
      estimable_(description_.estimator.usual),
      guide_{description_.family, description_.use_when != nullptr ? description_.use_when : ""} {
  for (const Parameter& parameter : description_.parameters) {
    parameters_.push_back(parameter.to_c(description_.parameters));
    alternatives_.push_back(parameter.alternative_to_c(description_.parameters));
    domains_.push_back(parameter.domain());
  }
  domains_.push_back(KAFBENCH_FOR_ANY_DATA);
  conditions_.alternatives = alternatives_.data();
  estimable_.insert(estimable_.end(), description_.estimator.on_request.begin(),
                    description_.estimator.on_request.end());
  estimable_.push_back(nullptr);
}

const void* Declaration::extension(std::string_view name) const {
  static const kafbench_ext_instruction_set sets{available_instruction_set, pin_instruction_set,
                                                 current_instruction_set};
  static const kafbench_ext_baseline baseline{[]() -> std::int32_t { return 1; }};
  if (name == KAFBENCH_EXT_INSTRUCTION_SET) return &sets;
  if (name == KAFBENCH_EXT_BASELINE && description_.repeats_targets) return &baseline;
  if (name == KAFBENCH_EXT_CONDITIONS && !alternatives_.empty()) return &conditions_;
  return name == KAFBENCH_EXT_GUIDE && guide_.family != nullptr ? &guide_ : nullptr;
}

kafbench_ext_estimate Declaration::estimator(Estimate call) const {
  const ParameterEstimator& own = description_.estimator;
  return {own.method, estimable_.data(), own.usual.size(),
          own.estimate != nullptr ? call : nullptr};
}

kafbench_status Declaration::estimate(const kafbench_config& config,
                                      const kafbench_estimation& request, double& objective,
                                      kafbench_error* error) const noexcept {
  try {
    EstimationTask task(parameters_, offers_kernels_, config, request);
    objective = description_.estimator.estimate(task);
    task.finish();
    return KAFBENCH_OK;
  } catch (...) {
    return report_exception(error, 0);
  }
}

kafbench_plugin Declaration::table() const {
  return {.abi_version = KAFBENCH_ABI_VERSION,
          .flags = (description_.accepts_missing ? std::uint32_t{KAFBENCH_ACCEPTS_MISSING} : 0) |
                   (description_.ignores_inputs ? std::uint32_t{KAFBENCH_IGNORES_INPUTS} : 0),
          .id = description_.id,
          .version = description_.version,
          .summary = description_.summary,
          .citation = description_.citation,
          .parameters = parameters_.data(),
          .parameter_count = parameters_.size()};
}

Settings Declaration::settings(const kafbench_config& config, DataForm form) const {
  return {parameters_, config, offers_kernels_, form};
}

StepSize step_size(std::size_t dimension, std::size_t atoms, std::size_t update_size) {
  const std::size_t updated = update_size == 0 ? atoms : std::min(update_size, atoms);
  return {static_cast<double>(dimension), static_cast<double>(atoms), static_cast<double>(updated)};
}

kafbench_status report_exception(kafbench_error* error, std::size_t sample) noexcept {
  const auto report = [&](kafbench_status status, const char* message) {
    error->sample = sample;
    std::snprintf(error->message, sizeof error->message, "%s", message);
    return status;
  };
  try {
    throw;
  } catch (const Refusal& refusal) {
    return report(KAFBENCH_REFUSED, refusal.what());
  } catch (const std::bad_alloc&) {
    return report(KAFBENCH_FAILED, "out of memory");
  } catch (const std::exception& exception) {
    return report(KAFBENCH_FAILED, exception.what());
  } catch (...) {
    return report(KAFBENCH_FAILED, "an exception of unknown type");
  }
}

}  // namespace kafbench::detail
