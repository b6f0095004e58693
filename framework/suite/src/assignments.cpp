#include <fmt/format.h>

#include <base/names.hpp>
#include <suite/assignments.hpp>
#include <suite/suite.hpp>

#include "parameters.hpp"

namespace kafbench::suite {

host::GivenValues read_assignments(const std::vector<std::string>& assignments,
                                   const host::Plugin& plugin, const std::string& origin) {
  using Type = host::Parameter::Type;
  host::GivenValues given(plugin.parameters().size());
  for (const std::string_view assignment : assignments) {
    const std::string place = fmt::format("{} {}", origin, assignment);
    const std::size_t equals = assignment.find('=');
    const Node nowhere = Node::parse_value("", "0", place);
    if (equals == std::string_view::npos) nowhere.fail("this should be NAME=VALUE");
    const std::string name(base::trim(assignment.substr(0, equals)));
    const std::size_t index = find_parameter(name, nowhere, plugin);
    if (given[index]) nowhere.fail(name + " is set twice");

    std::string value(base::trim(assignment.substr(equals + 1)));
    if (value.starts_with('.')) value.insert(0, "0");
    const Type type = plugin.parameters()[index].type;
    if (type == Type::real_list && !value.starts_with('[')) value = '[' + value + ']';
    given[index] = read_value(Node::parse_value(name, value, place), plugin, index);
  }
  return given;
}

}  // namespace kafbench::suite
