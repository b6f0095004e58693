#include <algorithm>
#include <kafbench/sdk/settings.hpp>
#include <string>

namespace kafbench {

bool Settings::declares(std::string_view name) const {
  return std::ranges::any_of(parameters_,
                             [&](const auto& parameter) { return parameter.name == name; });
}

double Settings::real(std::string_view name) const { return number(name, KAFBENCH_REAL); }

Vector Settings::reals(std::string_view name) const {
  const kafbench_value& value = config_.values[find(name, KAFBENCH_REAL_LIST)];
  return {value.numbers, value.numbers + value.count};
}

std::size_t Settings::integer(std::string_view name) const {
  return static_cast<std::size_t>(number(name, KAFBENCH_INTEGER));
}

bool Settings::boolean(std::string_view name) const { return number(name, KAFBENCH_BOOLEAN) != 0; }

std::string_view Settings::choice(std::string_view name) const {
  const auto index = static_cast<std::size_t>(number(name, KAFBENCH_CHOICE));
  return parameters_[find(name, KAFBENCH_CHOICE)].choices[index];
}

std::size_t Settings::find(std::string_view name, std::uint32_t type) const {
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    if (parameters_[i].name == name && parameters_[i].type == type) return i;
  }
  throw std::logic_error("the plugin reads \"" + std::string(name) +
                         "\", which it does not declare with that type");
}

double Settings::number(std::string_view name, std::uint32_t type) const {
  return config_.values[find(name, type)].numbers[0];
}

}  // namespace kafbench
