#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <host/parameter.hpp>

namespace kafbench::host {
namespace {

std::string times_scale(double power) {
  if (power == 0) return "";
  return power == 1 ? " × scale" : fmt::format(" × scale^{}", power);
}

}  // namespace

bool Parameter::is_unset(const Value& value) const {
  return std::isnan(value[0]) || (type == Type::literal && value[0] == 0);
}

bool Parameter::accepts(double number) const {
  if (!std::isfinite(number)) return false;
  if (type != Type::real && type != Type::real_list && number != std::floor(number)) return false;
  if (!is_numeric()) return number >= 0 && number < static_cast<double>(choices.size());
  return (open_minimum ? number > minimum : number >= minimum) &&
         (open_maximum ? number < maximum : number <= maximum);
}

bool Parameter::has_valid_search() const {
  if (search == Spacing::none) return true;
  if (search == Spacing::log && search_minimum <= 0) return false;
  if (search == Spacing::near_one && search_maximum >= 1) return false;
  return is_numeric() && search_minimum < search_maximum && accepts(search_minimum) &&
         accepts(search_maximum);
}

Value Parameter::default_for(std::size_t dimension, double scale) const {
  Value value = default_value;
  if (adapt_default != nullptr) adapt_default(dimension, value.data(), value.size());
  for (double& number : value) number *= std::pow(scale, scale_power);
  return value;
}

std::string Parameter::format(const Value& value) const {
  if (std::isnan(value[0])) return "(none)";
  if (type == Type::real_list) return fmt::format("[{}]", fmt::join(value, ", "));
  if (is_numeric()) return fmt::format("{}", value[0]);
  const std::string& choice = choices[static_cast<std::size_t>(value[0])];
  return type == Type::choice ? '"' + choice + '"' : choice;
}

std::string Parameter::describe_valid() const {
  if (type == Type::literal) return "any value";
  if (type == Type::boolean) return "true or false";
  if (type == Type::choice) return fmt::format("one of \"{}\"", fmt::join(choices, "\", \""));
  std::string kind = type == Type::integer ? "a whole number" : "a number";
  if (type == Type::real_list) kind = "a list of numbers";
  if (std::isfinite(minimum) && std::isfinite(maximum)) {
    return fmt::format("{} in {}{}, {}{}", kind, open_minimum ? '(' : '[', minimum, maximum,
                       open_maximum ? ')' : ']');
  }
  if (std::isfinite(minimum))
    return fmt::format("{} {} {}", kind, open_minimum ? ">" : "≥", minimum);
  if (std::isfinite(maximum))
    return fmt::format("{} {} {}", kind, open_maximum ? "<" : "≤", maximum);
  return kind;
}

std::string Parameter::describe_default() const {
  return format(default_value) + times_scale(scale_power);
}

std::string Parameter::describe_search() const {
  if (search == Spacing::none) return "";
  std::string text =
      fmt::format("{} to {}{}", search_minimum, search_maximum, times_scale(scale_power));
  if (search == Spacing::log) text += ", logarithmic";
  if (search == Spacing::near_one) text += ", logarithmic in 1 − x";
  return text;
}

Values resolve(const Parameters& parameters, const GivenValues& given, std::size_t dimension,
               double scale) {
  Values values;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    values.push_back(given[i] ? *given[i] : parameters[i].default_for(dimension, scale));
  }
  return values;
}

bool has_effect(const Parameters& parameters, std::size_t index, const GivenValues& given,
                bool is_complex) {
  const auto holds = [&](const std::optional<Parameter::Condition>& condition) {
    if (!condition) return false;
    const Value value =
        given[condition->index].value_or(parameters[condition->index].default_value);
    return (condition->mask >> static_cast<unsigned>(value[0]) & 1U) != 0 &&
           has_effect(parameters, condition->index, given, is_complex);
  };
  const Parameter& parameter = parameters[index];
  return parameter.suits(is_complex) &&
         (!parameter.only_with || holds(parameter.only_with) || holds(parameter.or_with));
}

std::string why_unsuited(const Parameter& parameter, bool is_complex) {
  if (parameter.suits(is_complex)) return "";
  return fmt::format("{} has no meaning for {} data", parameter.name,
                     is_complex ? "complex" : "real");
}

std::string describe_condition(const Parameters& parameters, std::size_t index) {
  std::vector<std::string> cases;
  for (const auto& condition : {parameters[index].only_with, parameters[index].or_with}) {
    if (!condition) continue;
    const Parameter& other = parameters[condition->index];
    std::vector<std::string> values;
    for (unsigned choice = 0; choice < other.choices.size(); ++choice) {
      if ((condition->mask >> choice & 1U) != 0) values.push_back(other.format({1.0 * choice}));
    }
    cases.push_back(fmt::format("{} = {}", other.name, fmt::join(values, " or ")));
  }
  return fmt::to_string(fmt::join(cases, " or "));
}

}  // namespace kafbench::host
