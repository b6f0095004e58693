// A Python or MATLAB function as the source of a dataset.
#include <fmt/format.h>

#include <cmath>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

host::Literal function_arguments(const Node& node, const Node* constants) {
  host::Literal arguments{host::Literal::Kind::table};
  if (constants != nullptr) {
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
    column.imaginary = std::move(answer.imaginary[i]);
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

// The first run decides which columns are complex. A later one may differ by chance, since Octave
// makes an array real once its imaginary parts are all 0.
void match_imaginary_parts(datasets::Table& table, const datasets::Table& first,
                           const std::string& origin) {
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    datasets::Column& column = table.columns[i];
    if (first.columns[i].is_complex()) {
      datasets::make_complex(column);
    } else if (std::ranges::none_of(column.imaginary,
                                    [](double part) { return std::abs(part) > 0; })) {
      column.imaginary.clear();
    } else if (first.columns[i].fault.empty()) {
      throw datasets::DataError(
          fmt::format("{0}: the column \"{1}\" is complex, but was real in the first run; return "
                      "it as {1} + 0j "
                      "in Python, or complex({1}) in MATLAB",
                      origin, column.name));
    }
  }
}

bool have_same_numbers(const datasets::Table& a, const datasets::Table& b) {
  return std::ranges::equal(a.columns, b.columns,
                            [](const auto& x, const auto& y) { return x.has_values_of(y); });
}

bool has_list_file(const Node& value) {
  if (!value.is_table())
    return value.is_list() && std::ranges::any_of(value.items(), [](const Node* item) {
             return has_list_file(*item);
           });
  return names_list_file(value) || std::ranges::any_of(value.members(), has_list_file);
}

// The constants that the function has taken as they are written stay so.
void keep_taken_tables(const Node& constants, const std::vector<std::string>& taken,
                       const std::filesystem::path& folder, Draft& draft) {
  Node others = constants;
  for (const std::string& name : taken) others.erase(name);
  Node all = with_lists_from_files(others, folder, &draft.lists);
  for (const Node& member : constants.members()) {
    if (all.find(member.key()) != nullptr) continue;
    all.set(member);
    if (!names_list_file(member)) continue;
    draft.dataset.notes.push_back(fmt::format(
        "The function takes {} as a table, so it is given that, and not the numbers in the file.",
        member.key()));
  }
  draft.constants = std::move(all);
}

// A Python function could always be given a table, and may open the file for itself. So it gets the
// list only if it fails on the table.
std::pair<host::Literal, host::TableFunction::Answer> call_first(
    host::TableFunction& function, std::uint64_t seed, const std::filesystem::path& folder,
    Draft& draft) {
  const Node* constants = draft.node->find("constants");
  const auto call_with_lists = [&] {
    draft.constants = with_lists_from_files(*constants, folder, &draft.lists);
    const host::Literal with_lists = function_arguments(*draft.node, &*draft.constants);
    return std::pair(with_lists, function.call(with_lists, seed));
  };
  const host::Literal arguments = function_arguments(*draft.node, constants);
  if (constants != nullptr && draft.node->find("matlab") != nullptr) return call_with_lists();
  std::string on_tables;
  try {
    host::TableFunction::Answer answer = function.call(arguments, seed);
    if (constants != nullptr) keep_taken_tables(*constants, answer.taken, folder, draft);
    return {arguments, std::move(answer)};
  } catch (const host::LoadError& error) {
    if (constants == nullptr || std::ranges::none_of(constants->members(), has_list_file)) throw;
    on_tables = error.what();
  }
  try {
    return call_with_lists();
  } catch (const host::LoadError& error) {
    if (on_tables == error.what()) throw;
    throw host::LoadError(
        fmt::format("{}\nThat was with the numbers in the file. With the table that names it: {}",
                    error.what(), on_tables));
  }
}

}  // namespace

const Node* function_of(const Node& dataset) {
  const Node* python = dataset.find("python");
  return python != nullptr ? python : dataset.find("matlab");
}

datasets::Source open_function(const Suite& suite,
                               const std::shared_ptr<host::TableFunction>& function,
                               const std::filesystem::path& folder, Draft& draft) {
  const Node& key = *function_of(*draft.node);
  const std::uint64_t first_seed = suite.data_seed(0);
  host::Literal arguments;
  host::TableFunction::Answer answer;
  std::tie(arguments, answer) = call_first(*function, first_seed, folder, draft);
  draft.used_constants.insert(answer.taken.begin(), answer.taken.end());
  datasets::Table table = to_table(std::move(answer), key.text());
  if (const auto rows = read_row_count(*draft.node); rows && rows != table.rows())
    table.remarks.push_back(
        fmt::format("{} returns {} rows, though samples is {}. All of them are used.", key.text(),
                    table.rows(), *rows));
  if (!have_same_numbers(table, to_table(function->call(arguments, first_seed), key.text()))) {
    table.remarks.push_back(fmt::format(
        "{} gives other numbers for the same seed, so this run cannot be repeated. {}", key.text(),
        key.key() == "python" ? "Take its draws from the argument rng."
                              : "Do not seed its generators from the clock."));
  }

  draft.dataset.function = {code_named_by(key, folder), function->own_files()};
  auto first = std::make_shared<const datasets::Table>(std::move(table));
  const auto call = [=, name = key.text(), place = key.place()](std::uint64_t seed) {
    if (seed == first_seed) return first;
    try {
      datasets::Table other = to_table(function->call(arguments, seed), name);
      check_like_first(other, *first, name);
      match_imaginary_parts(other, *first, name);
      return std::make_shared<const datasets::Table>(std::move(other));
    } catch (const std::runtime_error& error) {
      throw datasets::DataError(fmt::format("{}: {}", place, error.what()));
    }
  };
  return {.name = code_named_by(key, folder).short_name(), .table = call};
}

}  // namespace kafbench::suite
