// How a plugin declares its parameters:
//
//   real("step", 0.5, "Step size.").symbol("λ").above(0).below(2).log_search(0.01, 1.5)
#pragma once

#include <kafbench/plugin.h>

#include <cstdint>
#include <kafbench/sdk/vectors.hpp>
#include <span>
#include <string_view>

namespace kafbench {

/// One declaration. Its texts are not copied, so give it string literals.
class Parameter {
 public:
  Parameter(const char* name, std::uint32_t type, Vector default_value, const char* help,
            std::vector<const char*> choices = {});

  /// The symbol that the literature uses.
  Parameter& symbol(const char* text);

  /// Valid values: minimum < x, minimum ≤ x, x < maximum and x ≤ maximum.
  Parameter& above(double minimum);
  Parameter& at_least(double minimum);
  Parameter& below(double maximum);
  Parameter& at_most(double maximum);

  /// The default and the search range are multiples of the data's scale to this power: 1 for a
  /// distance between inputs, 2 for a squared one.
  Parameter& times_scale(double power = 1);

  /// Lets a function rewrite the default for the dimension of the inputs.
  Parameter& adapt_default(void (*adapt)(std::size_t dimension, double* numbers,
                                         std::size_t count));

  /// The range that tuning searches: evenly in x, in log x, or in log(1 − x).
  Parameter& search(double minimum, double maximum);
  Parameter& log_search(double minimum, double maximum);
  Parameter& search_near_one(double minimum, double maximum);

  /// This parameter has an effect only when an earlier boolean is true, or when an earlier choice
  /// is one of `choices`.
  Parameter& only_with(const char* name, std::vector<const char*> choices = {});
  /// After only_with(): it has an effect in this case too.
  Parameter& or_with(const char* name, std::vector<const char*> choices = {});

  /// In a plugin that takes complex values itself: this parameter has a meaning for one kind of
  /// data. On the other kind the host refuses a value for it, and passes its default.
  Parameter& for_real_data();
  Parameter& for_complex_data();

  [[nodiscard]] std::uint32_t domain() const { return domain_; }
  [[nodiscard]] std::string_view name() const { return fields_.name; }
  [[nodiscard]] bool is_plain_real() const {
    return fields_.type == KAFBENCH_REAL && fields_.only_with == nullptr;
  }

  /// The C form, which points into this object. `all` is the list that it belongs to.
  [[nodiscard]] kafbench_parameter to_c(std::span<const Parameter> all) const;
  [[nodiscard]] kafbench_condition alternative_to_c(std::span<const Parameter> all) const;

 private:
  static std::uint32_t mask_of(std::span<const Parameter> all, const char* name,
                               const std::vector<const char*>& choices);
  Parameter& set_search(std::uint32_t spacing, double minimum, double maximum);

  kafbench_parameter fields_{};
  Vector default_;
  std::vector<const char*> choices_;  // ends with null
  std::vector<const char*> only_with_choices_;
  const char* or_with_ = nullptr;
  std::vector<const char*> or_with_choices_;
  std::uint32_t domain_ = KAFBENCH_FOR_ANY_DATA;
};

Parameter real(const char* name, double default_value, const char* help);
Parameter reals(const char* name, Vector default_value, const char* help);
Parameter boolean(const char* name, bool default_value, const char* help);

/// A whole number from 0 to a billion, unless a range says otherwise.
Parameter integer(const char* name, std::size_t default_value, const char* help);

/// One of several names. The first is the default.
Parameter choice(const char* name, std::vector<const char*> choices, const char* help);

/// `sigma`, the width of an atom. Its default is this multiple of the data's scale.
Parameter gaussian_width(double default_multiple = 0.5);

}  // namespace kafbench
