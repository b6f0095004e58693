#include <algorithm>
#include <cstdio>
#include <kafbench/sdk/export.hpp>
#include <kafbench/sdk/instruction_set.hpp>

namespace kafbench::detail {

Declaration::Declaration(Description description) : description_(std::move(description)) {
  for (const Parameter& parameter : description_.parameters) {
    parameters_.push_back(parameter.to_c(description_.parameters));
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

Settings Declaration::settings(const kafbench_config& config) const {
  return {parameters_, config};
}

double Declaration::multiplications(StepSize size) const {
  return description_.complexity.count == nullptr ? 0 : description_.complexity.count(size);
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

const kafbench_ext_instruction_set* instruction_set_extension() {
  static const kafbench_ext_instruction_set extension{available_instruction_set,
                                                      pin_instruction_set, current_instruction_set};
  return &extension;
}

}  // namespace kafbench::detail
