#pragma once

#include <kafbench/plugin.h>

#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/settings.hpp>
#include <string>

namespace kafbench::detail {

/// A Complexity, times a whole number.
class Count {
 public:
  explicit Count(Complexity complexity, int factor = 1);

  /// Null if the plugin has no count.
  [[nodiscard]] const char* formula() const {
    return formula_.empty() ? nullptr : formula_.c_str();
  }
  [[nodiscard]] double multiplications(StepSize size) const;

 private:
  std::string formula_;
  double (*count_)(StepSize size);
  double factor_;
};

/// A Description in the form that the C interface points into.
class Declaration {
 public:
  /// `is_only_complex` says that Description::complexity is already that of complex arithmetic.
  explicit Declaration(Description description, bool is_kernel_filter = false,
                       bool is_only_complex = false);
  Declaration(const Declaration&) = delete;
  Declaration& operator=(const Declaration&) = delete;

  /// The table without its functions.
  [[nodiscard]] kafbench_plugin table() const;
  [[nodiscard]] Settings settings(const kafbench_config& config, DataForm form = {}) const;
  [[nodiscard]] std::size_t state_version() const { return description_.state_version; }
  [[nodiscard]] const Count& count(bool is_complex) const {
    return is_complex ? complex_count_ : real_count_;
  }
  /// For kafbench_ext_delay_line.
  [[nodiscard]] std::uint32_t needs() const {
    return (description_.needs_lags ? std::uint32_t{KAFBENCH_NEEDS_LAGS} : 0) |
           (description_.needs_turns ? std::uint32_t{KAFBENCH_NEEDS_TURNS} : 0);
  }
  /// For kafbench_ext_complex.
  [[nodiscard]] const std::uint32_t* domains() const { return domains_.data(); }

  /// Those that need nothing of the class. Null for any other name.
  [[nodiscard]] const void* extension(std::string_view name) const;

  using Estimate = decltype(kafbench_ext_estimate::estimate);
  /// `call` must lead to estimate().
  [[nodiscard]] kafbench_ext_estimate estimator(Estimate call) const;
  kafbench_status estimate(const kafbench_config& config, const kafbench_estimation& request,
                           double& objective, kafbench_error* error) const noexcept;

 private:
  Description description_;
  bool offers_kernels_;
  Count real_count_;
  Count complex_count_;
  std::vector<kafbench_parameter> parameters_;
  std::vector<kafbench_condition> alternatives_;
  std::vector<std::uint32_t> domains_;  // with one to spare, so that it is never null
  std::vector<const char*> estimable_;  // ends with null
  kafbench_ext_conditions conditions_{};
  kafbench_ext_guide guide_;
};

StepSize step_size(std::size_t dimension, std::size_t atoms, std::size_t update_size);

/// Fills `error` from the exception that is being handled.
kafbench_status report_exception(kafbench_error* error, std::size_t sample) noexcept;

}  // namespace kafbench::detail
