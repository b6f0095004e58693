#include "opening.hpp"

#include <cmath>
#include <datasets/moments.hpp>
#include <tuple>

namespace kafbench::choice {
namespace {

// Enough to choose and tune on, and few enough that it takes seconds.
constexpr std::size_t longest_usual_opening = 4000;

// How much the middle input moves in the later half of an opening, which scores the draws, against
// how much it moves in livelier stretches of that length. A slow drift is so no sign of idling.
double activity(const datasets::Table& table, const Rows& rows, std::size_t opening,
                const std::vector<std::size_t>& inputs) {
  const std::size_t width = opening / 2;
  std::vector<double> ratios;
  for (const std::size_t input : inputs) {
    std::vector<double> spreads;
    for (std::size_t first = 0; first + width <= rows.size(); first += width)
      spreads.push_back(spread_at(table.columns[input], {&rows[first], width}));
    const double own = spreads[1];
    std::ranges::sort(spreads);
    if (const double lively = spreads[3 * spreads.size() / 4]; lively > 0)
      ratios.push_back(own / lively);
  }
  std::ranges::sort(ratios);
  return ratios.empty() ? 1 : ratios[ratios.size() / 2];
}

}  // namespace

double spread_at(const datasets::Column& column, std::span<const std::uint32_t> rows) {
  datasets::Moments real;
  datasets::Moments imaginary;
  for (const std::size_t row : rows) {
    if (std::isnan(column.values[row])) continue;
    real.add(column.values[row]);
    if (column.is_complex()) imaginary.add(column.imaginary[row]);
  }
  return std::sqrt(real.variance() + imaginary.variance());
}

double pooled(std::span<const double> sizes) {
  double mean = 1;
  for (const double size : sizes) mean *= std::pow(size, 1 / static_cast<double>(sizes.size()));
  return mean;
}

double spread_at(const datasets::Table& table, const Layout& layout,
                 std::span<const std::uint32_t> rows) {
  std::vector<double> spreads;
  for (const Target& target : layout.targets)
    spreads.push_back(spread_at(table.columns[target.column], rows));
  return pooled(spreads);
}

std::size_t usual_opening(std::size_t rows, std::size_t series) {
  const std::size_t wanted = std::max<std::size_t>(500, 30 * series);
  return std::max(std::min(rows / 5, longest_usual_opening), std::min(rows / 3, wanted));
}

std::size_t working_opening(const datasets::Table& table, const Rows& rows, std::size_t usual,
                            const std::vector<std::size_t>& inputs,
                            const std::vector<Target>& targets) {
  // Only a start that is all but silent is worth most of the file.
  const double at_first = activity(table, rows, usual, inputs);
  const std::size_t most = rows.size() * (at_first < 0.05 ? 75 : 36) / 100;
  std::size_t opening = usual;
  double liveliest = 0.7;
  for (std::size_t tried = usual; at_first < 0.7 && liveliest < 0.85 && tried <= most;
       tried += tried / 8 + 1) {
    if (const double own = activity(table, rows, tried, inputs); own > liveliest)
      std::tie(opening, liveliest) = std::pair(tried, own);
  }
  // A target that has not yet moved shows nothing. Where it first does, it is not scored.
  std::size_t still = 0;
  for (const Target& target : targets) {
    const datasets::Column& column = table.columns[target.column];
    const auto moved = std::ranges::find_if(
        rows, [&](std::size_t row) { return column.at(row) != column.at(rows[0]); });
    still = std::max<std::size_t>(still, moved - rows.begin());
  }
  return still < opening ? opening : std::max(opening, std::min(2 * still, 3 * rows.size() / 4));
}

}  // namespace kafbench::choice
