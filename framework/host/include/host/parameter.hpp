#pragma once

#include <kafbench/plugin.h>

#include <cstdint>
#include <host/source.hpp>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::host {

/// A parameter's value, as the plugin interface carries it.
using Value = std::vector<double>;

/// A value for each of a plugin's parameters, in their order.
using Values = std::vector<Value>;

/// The same, with gaps where the default applies.
using GivenValues = std::vector<std::optional<Value>>;

/// A checked copy of a kafbench_parameter, which explains each field.
struct Parameter {
  /// Only interpreted code has a `literal`: a choice among its default and whatever a suite gives.
  enum class Type { real, integer, boolean, choice, real_list, literal };
  enum class Spacing { none, linear, log, near_one };
  enum class Domain { any, real, complex };

  /// The parameter at `index` has one of the values whose bits are set in `mask`.
  struct Condition {
    std::size_t index;
    std::uint32_t mask;
  };

  std::string name;
  std::string symbol;
  std::string help;
  Type type;
  double minimum;
  double maximum;
  bool open_minimum;
  bool open_maximum;
  std::vector<std::string> choices;  ///< "false" and "true" for a boolean
  Value default_value;
  void (*adapt_default)(std::size_t dimension, double* numbers, std::size_t count);
  double scale_power;
  Spacing search;
  double search_minimum;
  double search_maximum;
  std::optional<Condition> only_with;
  std::optional<Condition> or_with;  ///< another case in which it has an effect
  Domain domain = Domain::any;

  // For interpreted code, whose numeric default is NaN where it has none that is a number.
  std::vector<Literal> literals;  ///< beside `choices`
  bool is_declared = true;        ///< the class says which values are valid
  bool is_whole_by_guess = false;

  [[nodiscard]] bool is_numeric() const {
    return type == Type::real || type == Type::integer || type == Type::real_list;
  }
  /// Whether it has a meaning for a complex model, or else for a real one.
  [[nodiscard]] bool suits(bool is_complex) const {
    return domain != (is_complex ? Domain::real : Domain::complex);
  }

  /// Whether this value leaves the matter to the constructor.
  [[nodiscard]] bool is_unset(const Value& value) const;

  /// Whether this is a valid number for it, or for an entry of its list.
  [[nodiscard]] bool accepts(double number) const;

  /// Whether its search range, if it has one, suits its spacing and lies within its valid range.
  [[nodiscard]] bool has_valid_search() const;

  /// The default for inputs of this dimension and scale.
  [[nodiscard]] Value default_for(std::size_t dimension, double scale) const;

  /// As it would be written in a suite, at full precision.
  [[nodiscard]] std::string format(const Value& value) const;
  /// Such as "a number in (0, 2)".
  [[nodiscard]] std::string describe_valid() const;
  /// Such as "0.5 × scale".
  [[nodiscard]] std::string describe_default() const;
  /// Such as "0.1 to 5 × scale, logarithmic". Empty if it declares no search.
  [[nodiscard]] std::string describe_search() const;
};

using Parameters = std::vector<Parameter>;

/// Fills the gaps in `given` with the defaults.
Values resolve(const Parameters& parameters, const GivenValues& given, std::size_t dimension,
               double scale);

/// Whether a parameter has any effect beside these values of the others.
bool has_effect(const Parameters& parameters, std::size_t index, const GivenValues& given,
                bool is_complex);

/// Why a value for it is refused on this kind of data. Empty if it suits that.
std::string why_unsuited(const Parameter& parameter, bool is_complex);

/// Such as `prior = "gaussian"`. Empty for a parameter that always has an effect.
std::string describe_condition(const Parameters& parameters, std::size_t index);

}  // namespace kafbench::host
