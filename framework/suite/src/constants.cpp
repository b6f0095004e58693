#include "constants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <datasets/complex_text.hpp>
#include <sstream>

namespace kafbench::suite {

using settings::Node;

bool is_constant(const Node& node) {
  return std::ranges::all_of(node.items(), [](const Node* item) {
    return item->is_number() || (item->is_text() && datasets::complex_in(item->text()));
  });
}

datasets::Constant read_constant(const Node& node) {
  datasets::Constant constant{.is_list = node.is_list()};
  for (const Node* item : node.items()) {
    auto number = item->is_text() ? datasets::complex_in(item->text())
                                  : std::optional<std::complex<double>>(item->number());
    // Among complex taps, a real one is easily quoted too.
    if (!number && node.is_list()) number = datasets::complex_in(item->text() + "+0j");
    if (!number) item->fail_expecting(R"(a number, or a complex one such as "1-2j")");
    constant.values.push_back(number.value_or(0).real());
    constant.imaginary.push_back(number.value_or(0).imag());
  }
  if (constant.values.empty()) node.fail_expecting("a number or a list of numbers");
  if (std::ranges::none_of(node.items(), &Node::is_text)) constant.imaginary.clear();
  return constant;
}

results::Value value_of_constant(const datasets::Constant& constant) {
  if (constant.imaginary.empty())
    return constant.is_list ? results::Value(constant.values) : constant.values[0];
  std::vector<std::string> items;
  for (std::size_t i = 0; i < constant.values.size(); ++i)
    items.push_back(datasets::complex_text({constant.values[i], constant.imaginary[i]}));
  return constant.is_list ? fmt::format("[{}]", fmt::join(items, ", ")) : items[0];
}

std::optional<datasets::Constant> constant_of_value(const results::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return datasets::Constant{{*number}};
  if (const auto* list = std::get_if<std::vector<double>>(&value))
    return datasets::Constant{*list, true};
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return std::nullopt;
  datasets::Constant constant{.is_list = text->starts_with('[') && text->ends_with(']')};
  std::istringstream items(constant.is_list ? text->substr(1, text->size() - 2) : *text);
  for (std::string item; std::getline(items, item, ',');) {
    const auto number = datasets::complex_in(item);
    if (!number) return std::nullopt;
    constant.values.push_back(number->real());
    constant.imaginary.push_back(number->imag());
  }
  return constant.values.empty() ? std::nullopt : std::optional(constant);
}

}  // namespace kafbench::suite
