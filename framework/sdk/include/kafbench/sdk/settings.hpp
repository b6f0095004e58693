#pragma once

#include <kafbench/plugin.h>

#include <cstdint>
#include <kafbench/sdk/vectors.hpp>
#include <stdexcept>
#include <string_view>

namespace kafbench {

/// What a constructor throws for settings that are each valid but do not go together. The host
/// reports it as an error in the suite.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

struct DataForm {
  std::size_t outputs = 1;
  bool is_complex = false;
};

}  // namespace detail

/// What an algorithm is built from. Values are already checked against their declarations. It is
/// valid during the constructor only. Asking for a parameter that was not declared, or as another
/// type, throws.
class Settings {
 public:
  Settings(std::span<const kafbench_parameter> parameters, const kafbench_config& config,
           bool offers_kernels = false, detail::DataForm form = {})
      : parameters_(parameters), config_(config), offers_kernels_(offers_kernels), form_(form) {}

  /// The inputs of one sample, where a complex value counts as one.
  [[nodiscard]] std::size_t dimension() const { return config_.dimension; }
  /// Its targets. It is 1 unless the class has the methods for several.
  [[nodiscard]] std::size_t outputs() const { return form_.outputs; }
  /// Whether the data are complex. It is false unless the class has the methods for them.
  [[nodiscard]] bool is_complex() const { return form_.is_complex; }
  [[nodiscard]] std::uint64_t seed() const { return config_.seed; }
  /// Whether `kernel` and the parameters beside it are the SDK's; see KernelFilter.
  [[nodiscard]] bool offers_kernels() const { return offers_kernels_; }

  [[nodiscard]] bool declares(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] Vector reals(std::string_view name) const;
  [[nodiscard]] std::size_t integer(std::string_view name) const;
  [[nodiscard]] bool boolean(std::string_view name) const;
  [[nodiscard]] std::string_view choice(std::string_view name) const;

 private:
  [[nodiscard]] std::size_t find(std::string_view name, std::uint32_t type) const;
  [[nodiscard]] double number(std::string_view name, std::uint32_t type) const;

  std::span<const kafbench_parameter> parameters_;
  kafbench_config config_;
  bool offers_kernels_;
  detail::DataForm form_;
};

}  // namespace kafbench
