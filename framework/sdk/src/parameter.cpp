#include <algorithm>
#include <kafbench/sdk/parameter.hpp>
#include <limits>
#include <string_view>

namespace kafbench {

Parameter::Parameter(const char* name, std::uint32_t type, Vector default_value, const char* help,
                     std::vector<const char*> choices)
    : default_(std::move(default_value)), choices_(std::move(choices)) {
  fields_.name = name;
  fields_.help = help;
  fields_.type = type;
  fields_.minimum = -std::numeric_limits<double>::infinity();
  fields_.maximum = std::numeric_limits<double>::infinity();
  choices_.push_back(nullptr);
}

Parameter& Parameter::symbol(const char* text) {
  fields_.symbol = text;
  return *this;
}

Parameter& Parameter::above(double minimum) {
  fields_.open_ends |= KAFBENCH_OPEN_MINIMUM;
  return at_least(minimum);
}

Parameter& Parameter::at_least(double minimum) {
  fields_.minimum = minimum;
  return *this;
}

Parameter& Parameter::below(double maximum) {
  fields_.open_ends |= KAFBENCH_OPEN_MAXIMUM;
  return at_most(maximum);
}

Parameter& Parameter::at_most(double maximum) {
  fields_.maximum = maximum;
  return *this;
}

Parameter& Parameter::times_scale(double power) {
  fields_.scale_power = power;
  return *this;
}

Parameter& Parameter::adapt_default(void (*adapt)(std::size_t, double*, std::size_t)) {
  fields_.adapt_default = adapt;
  return *this;
}

Parameter& Parameter::search(double minimum, double maximum) {
  return set_search(KAFBENCH_SEARCH_LINEAR, minimum, maximum);
}

Parameter& Parameter::log_search(double minimum, double maximum) {
  return set_search(KAFBENCH_SEARCH_LOG, minimum, maximum);
}

Parameter& Parameter::search_near_one(double minimum, double maximum) {
  return set_search(KAFBENCH_SEARCH_NEAR_ONE, minimum, maximum);
}

Parameter& Parameter::set_search(std::uint32_t spacing, double minimum, double maximum) {
  fields_.search = spacing;
  fields_.search_minimum = minimum;
  fields_.search_maximum = maximum;
  return *this;
}

Parameter& Parameter::only_with(const char* name, std::vector<const char*> choices) {
  fields_.only_with = name;
  only_with_choices_ = std::move(choices);
  return *this;
}

Parameter& Parameter::or_with(const char* name, std::vector<const char*> choices) {
  or_with_ = name;
  or_with_choices_ = std::move(choices);
  return *this;
}

Parameter& Parameter::for_real_data() {
  domain_ = KAFBENCH_FOR_REAL_DATA;
  return *this;
}

Parameter& Parameter::for_complex_data() {
  domain_ = KAFBENCH_FOR_COMPLEX_DATA;
  return *this;
}

// A name that matches nothing leaves the mask empty, which the host reports.
std::uint32_t Parameter::mask_of(std::span<const Parameter> all, const char* name,
                                 const std::vector<const char*>& choices) {
  std::uint32_t mask = 0;
  for (const Parameter& other : all) {
    if (name == nullptr || other.name() != name) continue;
    if (other.fields_.type == KAFBENCH_BOOLEAN) mask = 1U << 1U;
    for (std::size_t i = 0; other.choices_[i] != nullptr; ++i) {
      const auto matches = [&](std::string_view wanted) { return wanted == other.choices_[i]; };
      if (std::ranges::any_of(choices, matches)) mask |= 1U << i;
    }
  }
  return mask;
}

kafbench_parameter Parameter::to_c(std::span<const Parameter> all) const {
  kafbench_parameter result = fields_;
  result.choices = choices_.data();
  result.default_value = {default_.data(), default_.size()};
  result.only_with_values = mask_of(all, fields_.only_with, only_with_choices_);
  return result;
}

kafbench_condition Parameter::alternative_to_c(std::span<const Parameter> all) const {
  return {or_with_, mask_of(all, or_with_, or_with_choices_)};
}

Parameter real(const char* name, double default_value, const char* help) {
  return {name, KAFBENCH_REAL, {default_value}, help};
}

Parameter reals(const char* name, Vector default_value, const char* help) {
  return {name, KAFBENCH_REAL_LIST, std::move(default_value), help};
}

Parameter boolean(const char* name, bool default_value, const char* help) {
  return {name, KAFBENCH_BOOLEAN, {default_value ? 1.0 : 0.0}, help};
}

Parameter integer(const char* name, std::size_t default_value, const char* help) {
  return Parameter(name, KAFBENCH_INTEGER, {static_cast<double>(default_value)}, help)
      .at_least(0)
      .at_most(1e9);
}

Parameter choice(const char* name, std::vector<const char*> choices, const char* help) {
  return {name, KAFBENCH_CHOICE, {0.0}, help, std::move(choices)};
}

Parameter gaussian_width(double default_multiple) {
  return real("sigma", default_multiple, "Width of the atoms.")
      .symbol("σ")
      .above(0)
      .times_scale()
      .log_search(0.1, 5);
}

}  // namespace kafbench
