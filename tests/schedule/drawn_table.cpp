#include "drawn_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/random.hpp>
#include <cmath>

namespace kafbench::test {
namespace {

constexpr double usual_step = 60;

// A model keeps the rhythm of its file, so every rate shows in the first half of a table.
void draw_site(std::size_t site, base::Random& random, std::vector<Reading>& rows) {
  const auto pick = [&](const std::vector<double>& values) {
    return values[site == 0 ? 0 : random.index(values.size())];
  };
  const double step = pick({usual_step, usual_step, 63, 57, 120, 180});
  const double end = usual_step * pick({220, 220, 170});
  double time = pick({0, 0, 10, 45, 900, step == usual_step ? 9000.0 : 1500.0});
  double y = 0;
  for (; time < end; time += step) {
    if (random.index(40) == 0) time += step * static_cast<double>(1 + random.index(14));
    const double x = random.normal();
    y = 0.6 * y + std::sin(x) + 0.3 * random.normal();
    const auto cell = [&](double value) { return random.index(35) == 0 ? std::nan("") : value; };
    rows.push_back({time, site, cell(x), cell(y + static_cast<double>(site))});
  }
}

// With spikes, and with a lasting change in one site.
void spoil(DrawnTable& table, base::Random& random) {
  table.dataset += ", outliers = 'skip'";
  const std::size_t change = table.rows.size() / 2 + random.index(table.rows.size() / 2);
  for (std::size_t n = 0; n < table.rows.size(); ++n) {
    Reading& row = table.rows[n];
    if (n >= change && row.site == 0) row.y += 40;
    if (random.index(60) == 0) (random.index(2) == 0 ? row.x : row.y) += 60 * random.normal();
  }
}

}  // namespace

std::string DrawnTable::suite() const {
  return fmt::format(
      "protocol.skip = 50\nalgorithm = {{ label = 'it', {} }}\n"
      "dataset = {{ file = 'data.csv', time = 'time', target = 'y', horizon = {}, {} }}",
      algorithm, horizon, dataset);
}

DrawnTable draw_table(std::uint64_t seed) {
  base::Random random(seed);
  DrawnTable table;
  const std::size_t sites = 1 + random.index(4);
  for (std::size_t site = 0; site < sites; ++site) draw_site(site, random, table.rows);
  for (std::size_t i = table.rows.size(); i > 1; --i)
    std::swap(table.rows[i - 1], table.rows[random.index(i)]);
  std::ranges::stable_sort(table.rows, {}, &Reading::time);

  table.horizon = std::array<std::size_t, 5>{0, 1, 1, 2, 4}.at(random.index(5));
  const auto toss = [&] { return random.index(2) == 1; };
  table.dataset = fmt::format("embedding = {}, ", 1 + random.index(3));
  table.dataset += table.horizon > 0 ? "inputs = ['x', 'y']" : "inputs = ['x']";
  if (sites > 1) table.dataset += ", group = 'site'";
  if (toss()) table.dataset += ", standardize = true";
  if (toss())
    table.dataset += toss() ? ", center_target = true" : ", center_target = 'median'";
  else if (toss())
    table.dataset += ", difference = true";
  if (toss() && sites == 1) table.dataset += ", pad = 'zeros'";
  table.algorithm =
      std::array{"plugin = 'rls'",         "plugin = 'krls-t', params.budget = 12",
                 "plugin = 'nlms'",        "plugin = 'mean'",
                 "plugin = 'persistence'", "plugin = 'persistence', params.period = 5"}
          .at(random.index(6));
  if (toss()) spoil(table, random);
  if (sites > 1 && toss())
    table.dataset += toss() ? ", per_series = 'y'" : ", per_series = ['x', 'y']";
  return table;
}

std::string line_of(const Reading& row) {
  const auto cell = [](double value) { return std::isnan(value) ? "" : fmt::to_string(value); };
  return fmt::format("{},{},{},{}", row.time, "DBCA"[row.site], cell(row.x), cell(row.y));
}

std::string csv_of(const std::vector<Reading>& rows) {
  std::string csv = "time,site,x,y\n";
  for (const Reading& row : rows) csv += line_of(row) + '\n';
  return csv;
}

}  // namespace kafbench::test
