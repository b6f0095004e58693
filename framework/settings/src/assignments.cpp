#include <fmt/format.h>

#include <base/names.hpp>
#include <settings/assignments.hpp>

#include <settings/parameters.hpp>

namespace kafbench::settings {
namespace {

struct Assignment {
  Assignment(std::string_view text, const std::string& origin)
      : place(fmt::format("{} {}", origin, text)) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) node().fail("this should be NAME=VALUE");
    name = base::trim(text.substr(0, equals));
    value = base::trim(text.substr(equals + 1));
    if (value.starts_with('.') && value.find_first_of("0123456789") == 1) value.insert(0, "0");
  }

  [[nodiscard]] Node node() const { return Node::parse_value(name, value, place); }

  std::string place;
  std::string name;
  std::string value;
};

}  // namespace

host::GivenValues read_assignments(const std::vector<std::string>& assignments,
                                   const host::Plugin& plugin, const std::string& origin) {
  host::GivenValues given(plugin.parameters().size());
  for (const std::string& text : assignments) {
    Assignment assignment(text, origin);
    const std::size_t index = find_parameter(assignment.name, assignment.node(), plugin);
    if (given[index]) assignment.node().fail(assignment.name + " is set twice");
    const bool is_list = plugin.parameters()[index].type == host::Parameter::Type::real_list;
    if (is_list && !assignment.value.starts_with('['))
      assignment.value = '[' + assignment.value + ']';
    given[index] = read_value(assignment.node(), plugin, index);
  }
  return given;
}

std::vector<host::Mention> mentions_in(const std::vector<std::string>& assignments,
                                       const std::string& origin) {
  std::vector<host::Mention> mentions;
  for (const std::string& text : assignments) {
    const Assignment assignment(text, origin);
    mentions.push_back({assignment.name, {assignment.node().literal()}});
  }
  return mentions;
}

}  // namespace kafbench::settings
