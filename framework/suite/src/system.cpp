// A dataset's constants, equations and initial rows.
#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/equations.hpp>

#include "constants.hpp"
#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Those that equations can use. A function may also take text, truth values and matrices.
datasets::Constants read_constants(const Suite& suite, const std::filesystem::path& folder,
                                   Draft& draft) {
  const Node& node = *draft.node;
  Dataset& dataset = draft.dataset;
  datasets::Constants constants;
  const Node* table = node.find("constants");
  if (table == nullptr) return constants;
  if (!draft.constants) {
    draft.constants = table->with_each([&](const Node& member) {
      if (names_public_list(member))
        return read_public_list(member, suite.data_directory, draft.lists);
      return member.is_table() ? read_list_file(member, folder, &draft.lists, ListItems::complex)
                               : member;
    });
  }
  for (const Node& member : draft.constants->members()) {
    const bool is_numeric = std::ranges::all_of(member.items(), &Node::is_number);
    if (!is_numeric && function_of(node) != nullptr) {
      dataset.constants[member.key()] = member.is_text() ? member.text() : member.literal().toml();
      // The function gets "1-2j" as text, and equations beside it as a number.
      if (is_constant(member)) constants[member.key()] = read_constant(member);
      continue;
    }
    if (member.key() == "n" && node.find("equations") != nullptr)
      member.fail("n counts the rows; give the constant another name");
    constants[member.key()] = read_constant(member);
    dataset.constants[member.key()] = value_of_constant(constants[member.key()]);
  }
  return constants;
}

void read_equations(const Node& list, const datasets::Constants& constants, const Suite& suite,
                    Draft& draft) {
  const Node& node = *draft.node;
  std::vector<datasets::Equation> equations;
  for (const Node* item : list.items()) {
    equations.push_back({item->text(), item->place()});
    draft.dataset.equations.push_back(item->text());
  }
  if (equations.empty())
    list.fail_expecting(R"-(a list such as ["x = normal(0, 1)", "d = tanh(x)"])-");
  datasets::InitialRows initial;
  const Node* starts = node.find("initial");
  if (starts != nullptr) {
    for (const Node& member : starts->members()) initial[member.key()] = read_numbers(member);
  }

  datasets::Source& source = draft.dataset.source;
  const datasets::SharedTable given = source.table(suite.data_seed(0));
  source.system_rows = given->rows();
  if (given->columns.empty()) {
    if (node.find("samples") == nullptr)
      list.fail("equations need their number of rows, such as samples = 1000");
    source.system_rows = read_row_count(node).value_or(0);
  }
  source.system = std::make_shared<datasets::System>(equations, constants, initial, *given);
  for (const datasets::Equation& equation : equations) {
    if (!datasets::chains_powers(equation)) continue;
    draft.dataset.notes.push_back(fmt::format(
        "In \"{}\", powers group to the right, so a^b^c is a^(b^c). MATLAB takes it for (a^b)^c. "
        "Write brackets to say which you mean.",
        equation.text));
  }
  const Node::Names variables = source.system->variables();
  for (const auto& [name, rows] : initial) {
    if (std::ranges::count(variables, name) == 0)
      starts->find(name)->fail(fmt::format("initial has \"{}\", which has no equation; {}", name,
                                           base::suggest(name, variables)));
    if (rows.size() >= source.system_rows)
      starts->find(name)->fail(
          fmt::format("initial gives every row of {}, so its equation is never used", name));
  }
  for (const auto& constant : constants) {
    if (source.system->uses_constant(constant.first)) draft.used_constants.insert(constant.first);
  }
}

}  // namespace

std::vector<double> read_numbers(const Node& node) {
  std::vector<double> numbers;
  for (const Node* item : node.items()) numbers.push_back(item->number());
  if (numbers.empty()) node.fail_expecting("a number or a list of numbers");
  return numbers;
}

void read_system(const Node* protocol, const Suite& suite, const std::filesystem::path& folder,
                 Draft& draft) {
  const Node& node = *draft.node;
  const Node* equations = node.find("equations");
  const bool has_weights = own_or_shared(draft, protocol, "weights") != nullptr;
  if (equations == nullptr) {
    forbid(node, {"initial"}, "is for equations");
    if (function_of(node) == nullptr && !has_weights)
      forbid(node, {"constants"}, "is for equations, weights or a function");
  }
  const datasets::Constants constants = read_constants(suite, folder, draft);
  if (equations != nullptr) read_equations(*equations, constants, suite, draft);
}

}  // namespace kafbench::suite
