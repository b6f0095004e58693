// A line from a file. One column is n or a swept setting, and another the mean square.
#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/number_list.hpp>
#include <numeric>

#include "../lists.hpp"
#include "lines.hpp"

namespace kafbench::suite {
namespace {

bool names_an_axis(const std::string& heading, const SweptSettings& settings) {
  return settings.contains(heading) || base::lower_case(heading) == "n";
}

struct Headings {
  std::optional<std::string> x;  // without one, the rows count the samples
  std::string powers;
};

// A name tells which column is x. Where none does, it is the first of two.
Headings choose_columns(const Node& reference, const datasets::Table& table,
                        const SweptSettings& settings) {
  const Node& file = *reference.find("file");
  std::vector<std::string> names;
  for (const datasets::Column& column : table.columns) {
    if (!column.is_unnamed) names.push_back(column.name);
  }
  const Node* column = reference.find("column");
  Headings found;
  if (column != nullptr) {
    found.powers = table.columns[table.find(column_name(*column), file.text())].name;
    std::erase(names, found.powers);
  }
  const std::size_t others = column != nullptr ? 0 : 1;
  auto x = std::ranges::find_if(names, [&](auto& name) { return names_an_axis(name, settings); });
  if (x == names.end() && names.size() > others) x = names.begin();
  if (x != names.end()) {
    found.x = *x;
    names.erase(x);
  }
  if (column != nullptr) return found;
  if (names.empty()) file.fail(fmt::format("{} has no column of mean squares", file.text()));
  if (names.size() > 1)
    file.fail(
        fmt::format(R"({} has {} columns that might be the line; choose one, as in column = "{}")",
                    file.text(), names.size(), names[0]));
  found.powers = names[0];
  return found;
}

// Empty for n. Without a name that tells, values that lie about those of a sweep are its setting's.
std::string axis_of(const std::string& heading, const results::Curve& x,
                    const SweptSettings& settings) {
  if (settings.contains(heading)) return heading;
  if (base::lower_case(heading) == "n") return "";
  const auto [least, greatest] = std::ranges::minmax(x);
  for (const auto& [name, setting] : settings) {
    const double low = *setting.values.begin();
    const double high = *setting.values.rbegin();
    if (setting.has_chart && least >= low - 2 * (high - low) && greatest <= high + 2 * (high - low))
      return name;
  }
  return "";
}

void keep_in_order(const results::Curve& x, const results::Curve& powers,
                   results::ReferenceLine& line) {
  std::vector<std::size_t> order(x.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return x[i]; });
  const std::size_t kept = std::min(order.size(), most_line_points);
  for (std::size_t k = 0; k < kept; ++k) {
    const std::size_t i = order[k * (order.size() - 1) / (kept - 1)];
    line.x.push_back(x[i]);
    line.y.push_back(powers[i]);
  }
}

}  // namespace

results::ReferenceLine file_line(const Node& reference, const std::filesystem::path& folder,
                                 results::ReferenceLine line, const SweptSettings& settings,
                                 Dataset& dataset) {
  const Node& key = *reference.find("file");
  const std::filesystem::path path = folder / key.text();
  try {
    const datasets::SharedTable table = datasets::open_file(path, read_options(reference)).table(0);
    if (table->rows() < 2)
      key.fail(fmt::format("a line needs two rows, and {} has one", key.text()));
    const Headings headings = choose_columns(reference, *table, settings);
    results::Curve powers = datasets::list_in(*table, path, headings.powers);
    results::Curve x(powers.size());
    std::iota(x.begin(), x.end(), 0);
    const std::string heading = headings.x.value_or("n");
    if (headings.x) x = datasets::list_in(*table, path, heading);

    const std::string unit = base::lower_case(headings.powers);
    if (unit.starts_with("nmse"))
      key.fail(fmt::format(
          "{} is normalised, but a line gives the plain MSE, and the report normalises that",
          headings.powers));
    if (unit.ends_with("db") || unit.ends_with("db)") || unit.ends_with("db]")) {
      for (double& power : powers) power = std::pow(10, power / 10);
    }
    const auto wrong = std::ranges::find_if(powers, [](double p) { return p < 0 || p > 1e150; });
    if (wrong != powers.end())
      key.fail(fmt::format(
          "point {} of {} is {:.4g}, which is no mean square; for decibels, call the column mse_db",
          wrong - powers.begin() + 1, key.text(), *wrong));
    line.setting = axis_of(heading, x, settings);
    const std::string axis = line.setting.empty() ? "n" : line.setting;
    if (!names_an_axis(heading, settings))
      dataset.notes.push_back(fmt::format(
          "Column {} of {} is taken for {}. To say otherwise, call a column n, or by a swept "
          "setting.",
          heading, path.filename().string(), axis));
    keep_in_order(x, powers, line);
    if (line.setting.empty() &&
        (line.x.back() <= 0 || line.x.front() >= static_cast<double>(dataset.rows->size())))
      key.fail(fmt::format("no point of {} lies within the {} samples", key.text(),
                           dataset.rows->size()));
  } catch (const datasets::DataError& error) {
    key.fail(error.what());
  }
  dataset.source.files.push_back(path);
  return line;
}

}  // namespace kafbench::suite
