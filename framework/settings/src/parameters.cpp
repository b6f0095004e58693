#include <settings/parameters.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>

namespace kafbench::settings {

std::size_t find_parameter(const std::string& name, const Node& node, const host::Plugin& plugin) {
  Node::Names names;
  for (const host::Parameter& parameter : plugin.parameters()) {
    if (parameter.name == name) return names.size();
    names.push_back(parameter.name);
  }
  node.fail(
      fmt::format("{} has no parameter \"{}\"; {}", plugin.id(), name, base::suggest(name, names)));
}

host::Value read_value(const Node& node, const host::Plugin& plugin, std::size_t parameter) {
  using Type = host::Parameter::Type;
  const host::Parameter& declared = plugin.parameters()[parameter];
  if (declared.type == Type::literal) {
    const auto found = std::ranges::find(declared.choices, node.literal().toml());
    if (found == declared.choices.end()) node.fail_expecting(declared.choices.back());
    return {static_cast<double>(found - declared.choices.begin())};
  }
  if (declared.type == Type::boolean) return {node.boolean() ? 1.0 : 0.0};
  if (declared.type == Type::choice) {
    const auto found = std::ranges::find(declared.choices, node.text());
    if (found != declared.choices.end())
      return {static_cast<double>(found - declared.choices.begin())};
    node.fail(fmt::format("{} cannot be \"{}\" in {}; {}", declared.name, node.text(), plugin.id(),
                          base::suggest(node.text(), declared.choices)));
  }

  const auto reject = [&](const Node& bad) {
    bad.fail_expecting(declared.describe_valid(),
                       fmt::format("{} of {}", declared.name, plugin.id()));
  };
  if (node.items().empty() || (node.is_list() && declared.type != Type::real_list)) reject(node);
  host::Value value;
  for (const Node* item : node.items()) {
    if (!item->is_number() || !declared.accepts(item->number())) reject(*item);
    value.push_back(item->number());
  }
  return value;
}

std::vector<host::Value> read_values(const Node& list, const host::Plugin& plugin,
                                     std::size_t parameter) {
  if (!list.is_list() || list.items().empty()) list.fail_expecting("a list of values to try");
  std::vector<host::Value> values;
  for (const Node* item : list.items()) {
    if (plugin.parameters()[parameter].type == host::Parameter::Type::real_list && !item->is_list())
      item->fail_expecting("a list of lists to try, such as [[2, 1], [4, 2]]");
    values.push_back(read_value(*item, plugin, parameter));
  }
  return values;
}

host::GivenValues read_parameters(const Node* params, const host::Plugin& plugin) {
  host::GivenValues given(plugin.parameters().size());
  if (params == nullptr) return given;
  for (const Node& member : params->members()) {
    const std::size_t index = find_parameter(member.key(), member, plugin);
    given[index] = read_value(member, plugin, index);
  }
  return given;
}

}  // namespace kafbench::settings
