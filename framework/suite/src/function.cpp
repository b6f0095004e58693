// A Python function as the source of a dataset.
#include <fmt/format.h>

#include <cmath>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

host::Literal function_arguments(const Node& node) {
  host::Literal arguments{host::Literal::Kind::table};
  if (const Node* constants = node.find("constants")) {
    forbid(*constants, {"samples", "rng"}, "is an argument that the function already gets");
    arguments = constants->literal();
  }
  if (const auto rows = read_row_count(node))
    arguments.items.push_back({host::Literal::Kind::integer, std::to_string(*rows), "samples"});
  return arguments;
}

datasets::Table to_table(host::TableFunction::Answer answer, const std::string& origin) {
  datasets::check_shape(answer.columns[0].size(), answer.columns.size(), origin);
  datasets::Table table;
  for (std::size_t i = 0; i < answer.names.size(); ++i) {
    datasets::Column column{answer.names[i], std::move(answer.columns[i])};
    column.has_numbers = answer.faults[i].empty();
    if (!column.has_numbers)
      column.fault = fmt::format("{}: the column \"{}\" {}", origin, column.name, answer.faults[i]);
    datasets::blame_infinity(column, origin);
    table.columns.push_back(std::move(column));
  }
  return table;
}

// The suite is checked against the first table alone.
void check_like_first(const datasets::Table& table, const datasets::Table& first,
                      const std::string& origin) {
  if (table.rows() != first.rows() ||
      !std::ranges::equal(table.columns, first.columns, {}, &datasets::Column::name,
                          &datasets::Column::name)) {
    throw datasets::DataError(fmt::format(
        "{}: it returned {} rows and {} columns, and for the first run {} and {}; each run needs "
        "the same rows and names",
        origin, table.rows(), table.columns.size(), first.rows(), first.columns.size()));
  }
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (first.columns[i].fault.empty() && !table.columns[i].fault.empty())
      throw datasets::DataError(table.columns[i].fault);
  }
}

bool have_same_numbers(const datasets::Table& a, const datasets::Table& b) {
  return std::ranges::equal(a.columns, b.columns,
                            [](const auto& x, const auto& y) { return x.has_values_of(y); });
}

}  // namespace

datasets::Source open_function(const Suite& suite,
                               const std::shared_ptr<host::TableFunction>& function, Draft& draft) {
  const Node& key = *draft.node->find("python");
  const host::Literal arguments = function_arguments(*draft.node);
  const std::uint64_t first_seed = suite.data_seed(0);
  host::TableFunction::Answer answer = function->call(arguments, first_seed);
  draft.used_constants.insert(answer.taken.begin(), answer.taken.end());
  datasets::Table table = to_table(std::move(answer), key.text());
  if (const auto rows = read_row_count(*draft.node); rows && rows != table.rows())
    table.remarks.push_back(
        fmt::format("{} returns {} rows, though samples is {}. All of them are used.", key.text(),
                    table.rows(), *rows));
  if (!have_same_numbers(table, to_table(function->call(arguments, first_seed), key.text()))) {
    table.remarks.push_back(key.text() +
                            " gives other numbers for the same seed, so this run cannot be "
                            "repeated. Take its draws from the argument rng.");
  }

  auto first = std::make_shared<const datasets::Table>(std::move(table));
  const auto call = [=, name = key.text(), place = key.place()](std::uint64_t seed) {
    if (seed == first_seed) return first;
    try {
      datasets::Table other = to_table(function->call(arguments, seed), name);
      check_like_first(other, *first, name);
      return std::make_shared<const datasets::Table>(std::move(other));
    } catch (const std::runtime_error& error) {
      throw datasets::DataError(fmt::format("{}: {}", place, error.what()));
    }
  };
  return {.name = host::Source{.language = host::Language::python, .name = key.text()}.short_name(),
          .table = call};
}

}  // namespace kafbench::suite
