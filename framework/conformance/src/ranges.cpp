#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <cmath>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

// Every choice; or the ends of the valid range and of the search. An open end is approached to a
// millionth of the way from the default.
std::vector<double> values_to_try(const host::Parameter& parameter) {
  std::vector<double> values;
  if (!parameter.is_declared) return values;
  for (std::size_t i = 0; i < parameter.choices.size(); ++i)
    values.push_back(static_cast<double>(i));
  if (!parameter.is_numeric()) return values;
  for (const auto& [end, is_open] : {std::pair{parameter.minimum, parameter.open_minimum},
                                     {parameter.maximum, parameter.open_maximum}}) {
    const double inward = parameter.default_value[0] - end;
    const double margin =
        parameter.type == host::Parameter::Type::integer ? std::copysign(1, inward) : 1e-6 * inward;
    if (std::isfinite(inward)) values.push_back(is_open ? end + margin : end);
  }
  if (parameter.search != host::Parameter::Spacing::none)
    values.insert(values.end(), {parameter.search_minimum, parameter.search_maximum});
  return values;
}

// Gives the parameters that this one depends on the first values with which it has an effect.
void enable(const host::Parameters& parameters, std::size_t index, host::GivenValues& given) {
  for (auto condition = parameters[index].only_with; condition;
       condition = parameters[condition->index].only_with) {
    given[condition->index] = host::Value{static_cast<double>(std::countr_zero(condition->mask))};
  }
}

// Returns false if the plugin refuses to be made so.
bool try_values(const Subject& subject, const host::GivenValues& given, const std::string& context,
                bool may_refuse) {
  try {
    const auto model = subject.plugin.create(
        host::resolve(subject.plugin.parameters(), given, dimension, 1), subject.form, 1);
    // A valid setting may diverge in time. One that is not finite at once, as from 0 / 0, is no
    // use.
    require_finite(learn(*model, Stream(subject), 0, 20), context);
    return true;
  } catch (const host::ModelError& error) {
    if (error.refused() && may_refuse) return false;
    throw std::runtime_error(fmt::format("{}, it said: {}", context, error.what()));
  }
}

}  // namespace

Finding check_ranges(const Subject& subject) {
  const host::Parameters& parameters = subject.plugin.parameters();
  std::vector<std::string> untried;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const host::Parameter& parameter = parameters[i];
    if (!parameter.suits(subject.form.is_complex)) continue;
    host::GivenValues given(parameters.size());
    enable(parameters, i, given);
    // A choice may need inputs of its own kind, and then its parameters cannot be tried here.
    if (parameter.only_with &&
        !try_values(subject, given, "With " + host::describe_condition(parameters, i), true))
      continue;
    for (const double number : values_to_try(parameter)) {
      given[i] = host::Value{number};
      const std::string setting =
          fmt::format("{} = {}", parameter.name, parameter.format({number}));
      if (parameter.type == host::Parameter::Type::real_list) {
        // A list may have to have a number for each input.
        if (try_values(subject, given, "With " + setting, true)) continue;
        given[i] = host::Value(dimension, number);
      }
      if (!try_values(subject, given, "With " + setting, !parameter.is_numeric()))
        untried.push_back(setting);
    }
  }
  if (untried.empty()) return {};
  return {.detail = fmt::format("Not tried, since it refuses these {} inputs: {}.", dimension,
                                fmt::join(untried, ", "))};
}

}  // namespace kafbench::conformance
