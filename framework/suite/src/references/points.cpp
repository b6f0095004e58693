// A line from a file. Its first column is n or a swept setting, and its second the mean square.
#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/number_list.hpp>
#include <numeric>

#include "lines.hpp"

namespace kafbench::suite {
namespace {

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
    line.powers.push_back(powers[i]);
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
    const std::vector<datasets::Column>& columns = table->columns;
    if (columns.size() > 2 || table->rows() < 2)
      key.fail(fmt::format(
          "{} has {} columns and {} rows, but a line needs two columns, such as n and mse, and two "
          "rows or more",
          key.text(), columns.size(), table->rows()));
    results::Curve powers = datasets::list_in(*table, path, columns.back().name);
    results::Curve x(powers.size());
    std::iota(x.begin(), x.end(), 0);
    const std::string heading = columns.size() == 2 ? columns[0].name : "n";
    if (columns.size() == 2) x = datasets::list_in(*table, path, heading);

    const std::string unit = base::lower_case(columns.back().name);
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
    if (base::lower_case(heading) != base::lower_case(axis) && !settings.empty())
      dataset.notes.push_back(fmt::format(
          "The first column of {} is taken for {}. To say otherwise, call it n, or by a swept "
          "setting.",
          path.filename().string(), axis));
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
