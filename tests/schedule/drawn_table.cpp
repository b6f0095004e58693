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

// Imaginary parts, and a second target that has its own unit and its own blanks.
void widen(DrawnTable& table, base::Random& random) {
  while (table.targets == 1 && table.complex_columns.empty()) {
    table.targets = 1 + random.index(2);
    for (const char column : std::string("xyz").substr(0, 1 + table.targets)) {
      if (random.index(2) == 0) table.complex_columns += column;
    }
  }
  for (Reading& row : table.rows) {
    const double turn = random.normal();
    row.x.imag(turn);
    row.y.imag(0.5 * turn + 0.2 * random.normal() - 3);
    row.z = {5000 + 1000 * std::cos(turn) + 300 * random.normal(), 200 * random.normal()};
    if (random.index(35) == 0) row.z = std::nan("");
  }
}

// With spikes, and with a lasting change in one site.
void spoil(DrawnTable& table, base::Random& random) {
  table.dataset += ", outliers = 'skip'";
  const std::size_t change = table.rows.size() / 2 + random.index(table.rows.size() / 2);
  for (std::size_t n = 0; n < table.rows.size(); ++n) {
    Reading& row = table.rows[n];
    if (n >= change && row.site == 0) row.y += 40;
    if (table.targets > 1 && random.index(120) == 0) row.z += 60000 * random.normal();
    if (!table.complex_columns.empty() && random.index(120) == 0)
      (random.index(2) == 0 ? row.x : row.y) += std::complex(0.0, 60 * random.normal());
    if (random.index(60) == 0) (random.index(2) == 0 ? row.x : row.y) += 60 * random.normal();
  }
}

}  // namespace

std::string DrawnTable::suite() const {
  std::string protocol =
      (is_frozen ? "kind = 'holdout', train = " : "skip = ") + std::to_string(unscored);
  if (given > 0) protocol += fmt::format(", simulate = {}", given);
  if (has_intervals) protocol += ", interval = 0.8";
  return fmt::format(
      "protocol = {{ {} }}\nalgorithm = {{ label = 'it', {} }}\n"
      "dataset = {{ file = 'data.csv', time = 'time', target = {}, horizon = {}, {} }}",
      protocol, algorithm, targets == 1 ? "'y'" : "['z', 'y']",
      first_lead > 0 ? fmt::format("'{}..{}'", first_lead, horizon) : fmt::to_string(horizon),
      dataset);
}

DrawnTable draw_table(std::uint64_t seed, bool is_wide) {
  base::Random random(seed);
  DrawnTable table;
  const std::size_t sites = 1 + random.index(4);
  for (std::size_t site = 0; site < sites; ++site) draw_site(site, random, table.rows);
  for (std::size_t i = table.rows.size(); i > 1; --i)
    std::swap(table.rows[i - 1], table.rows[random.index(i)]);
  std::ranges::stable_sort(table.rows, {}, &Reading::time);
  if (is_wide) widen(table, random);
  const char* targets = table.targets == 1 ? "'y'" : "'y', 'z'";

  table.horizon = std::array<std::size_t, 5>{0, 1, 1, 2, 4}.at(random.index(5));
  const auto toss = [&] { return random.index(2) == 1; };
  table.dataset = fmt::format("embedding = {}, ", 1 + random.index(3));
  table.dataset +=
      table.horizon > 0 ? fmt::format("inputs = ['x', {}]", targets) : "inputs = ['x']";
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
    table.dataset += fmt::format(", per_series = [{}{}]", toss() ? "" : "'x', ", targets);
  return table;
}

std::string DrawnTable::line_of(const Reading& row) const {
  const auto cell = [&](char column, std::complex<double> value) -> std::string {
    if (std::isnan(value.real())) return "";
    return complex_columns.find(column) == std::string::npos
               ? fmt::to_string(value.real())
               : fmt::format("{}{:+}j", value.real(), value.imag());
  };
  return fmt::format("{},{},{},{}{}", row.time, "DBCA"[row.site], cell('x', row.x),
                     cell('y', row.y), targets == 1 ? "" : "," + cell('z', row.z));
}

std::string DrawnTable::csv_of(const std::vector<Reading>& some) const {
  std::string csv = targets == 1 ? "time,site,x,y\n" : "time,site,x,y,z\n";
  for (const Reading& row : some) csv += line_of(row) + '\n';
  return csv;
}

double origin_of(const DrawnTable& table, std::size_t row, std::size_t rows_back,
                 const pipeline::Cadence& cadence) {
  const Reading& own = table.rows[row];
  double origin = own.time;
  for (std::size_t back = 0; back < rows_back && row-- > 0;) {
    if (table.rows[row].site != own.site) continue;
    const double steps = std::round((origin - table.rows[row].time) / cadence.step);
    const double taken = std::clamp(steps, 1.0, static_cast<double>(rows_back - back));
    origin -= (origin - table.rows[row].time) * taken / std::max(steps, 1.0);
    back += static_cast<std::size_t>(taken);
  }
  return origin;
}

Reading asked_ahead(const DrawnTable& table, std::size_t row, base::Random& random) {
  Reading asked = table.rows[std::min(row + random.index(3), table.rows.size() - 1)];
  const std::size_t kept = table.targets == 1 ? 0 : random.index(3);
  asked.y = kept == 1 ? asked.y + 1.0 : std::nan("");
  asked.z = kept == 2 ? asked.z + 1000.0 : std::nan("");
  return asked;
}

DrawnTable draw_task(std::uint64_t seed) {
  DrawnTable table = draw_table(seed, seed % 4 == 0);
  base::Random random(seed + 1'000'000);
  const auto toss = [&] { return random.index(2) == 1; };
  const bool is_real = table.complex_columns.empty();
  if (table.horizon > 1 && toss()) table.first_lead = 1 + random.index(table.horizon - 1);
  if (random.index(3) > 0) table.delay = 1 + random.index(7);
  table.is_x_known = toss();
  table.unscored = table.dataset.find("group") == std::string::npos ? 30 : 75;
  if (random.index(4) == 0) table.given = 16 + random.index(3);
  table.is_frozen = table.given > 0 || random.index(5) == 0;
  table.has_intervals = is_real && table.given == 0 && toss();

  const std::size_t first = table.first_lead > 0 ? table.first_lead : table.horizon;
  const std::size_t wait = table.delay > 0 ? table.delay : std::max<std::size_t>(first, 1);
  std::string inputs = toss() ? "'x'" : "'last(x)', 'age(x)'";
  if (toss()) inputs += fmt::format(", 'y[n-{}]'", wait - std::min(wait, first));
  if (toss()) inputs += ", 'y[t-9]'";
  if (toss() && table.given == 0) inputs += ", 'last(y)', 'age(y)'";
  const std::size_t start = table.dataset.find("inputs = [") + 10;
  table.dataset.replace(start, table.dataset.find(']', start) - start, inputs);
  if (table.delay > 0) table.dataset += fmt::format(", delay = {}", table.delay);
  if (table.is_x_known) table.dataset += ", known = ['x']";
  if (is_real && table.targets == 1 && toss()) table.dataset += ", bounds = [-0.5, 42]";
  return table;
}

}  // namespace kafbench::test
