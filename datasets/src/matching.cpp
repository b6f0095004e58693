#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <datasets/matching.hpp>

namespace kafbench::datasets {
namespace {

const char* describe_content(const Column& column) {
  constexpr std::array names{"numbers", "labels", "dates", "times of day", "free text"};
  return names.at(static_cast<std::size_t>(column.spelling.kind));
}

// Empty if it can stand for `wanted`, whose labels it then has first.
std::string fit_column(Column& column, const Column& wanted, const std::string& file) {
  const Content kind = wanted.spelling.kind;
  if (kind == Content::numbers && !column.fault.empty()) return column.fault;
  if (column.spelling.kind != kind)
    return fmt::format(R"({} has {} in "{}", where the training data have {})", file,
                       describe_content(column), column.name, describe_content(wanted));
  if (column.spelling.unit != wanted.spelling.unit)
    return fmt::format(R"({} has "{}" in another unit than the training data)", file, column.name);
  if (column.is_complex() && !wanted.is_complex())
    return fmt::format(R"({} has complex numbers in "{}", where the training data have real ones)",
                       file, column.name);
  if (kind != Content::labels) return "";
  Spelling spelling = wanted.spelling;
  renumber_labels(column, spelling);
  if (wanted.is_category()) return "";
  // See code_two_labels().
  column.fault.clear();
  column.has_numbers = true;
  return spelling.labels.size() == wanted.spelling.labels.size()
             ? ""
             : fmt::format(R"({} has the label "{}" in "{}", which the training data lack)", file,
                           spelling.labels.back(), column.name);
}

}  // namespace

const Column* find_namesake(const Table& table, const std::string& name, std::size_t place) {
  if (place < table.columns.size() && table.columns[place].name == name)
    return &table.columns[place];
  auto found = std::ranges::find(table.columns, name, &Column::name);
  if (found == table.columns.end())
    found = std::ranges::find(table.columns, base::lower_case(name),
                              [](const Column& column) { return base::lower_case(column.name); });
  return found == table.columns.end() ? nullptr : &*found;
}

Matched match_columns(const Table& other, const std::string& file, const Table& model,
                      const std::map<std::size_t, std::size_t>& swaps) {
  Matched matched{{.remarks = other.remarks, .sample_rate = other.sample_rate}};
  std::vector<std::string> names;
  for (const Column& column : other.columns) names.push_back(column.name);
  // Without names, nothing shows which column is the extra one.
  const bool is_shifted = model.columns[0].name == "1" && names.size() != model.columns.size();
  for (std::size_t i = 0; i < model.columns.size(); ++i) {
    const Column& wanted = model.columns[i];
    const Column* found =
        swaps.contains(i) ? &other.columns[swaps.at(i)] : find_namesake(other, wanted.name, i);
    Column column = found != nullptr ? *found : Column();
    std::string misfit;
    if (found == nullptr) {
      misfit = fmt::format(R"({} has no column "{}"; {} (test_columns names one in its place))",
                           file, wanted.name, base::suggest(wanted.name, names));
    } else if (is_shifted && !swaps.contains(i)) {
      misfit = fmt::format("{} has {} columns, and the training data have {} without names", file,
                           names.size(), model.columns.size());
    } else {
      misfit = fit_column(column, wanted, file);
    }
    if (!misfit.empty()) {
      column = {.values = std::vector(other.rows(), no_value),
                .fault = misfit,
                .has_numbers = false,
                .spelling = wanted.spelling};
      matched.misfits[i] = misfit;
    }
    if (wanted.is_complex()) make_complex(column);
    column.name = wanted.name;
    matched.table.columns.push_back(std::move(column));
  }
  return matched;
}

std::optional<DateOrder> date_order_in(const Table& table) {
  for (const Column& column : table.columns) {
    const Spelling& spelling = column.spelling;
    if (spelling.kind == Content::dates && !spelling.order_mark.value_or("").empty() &&
        spelling.order != DateOrder::time_of_day)
      return spelling.order;
  }
  return std::nullopt;
}

}  // namespace kafbench::datasets
