#include <algorithm>
#include <base/random.hpp>
#include <cmath>
#include <pipeline/scale.hpp>

#include "wide.hpp"

namespace kafbench::pipeline {
namespace {

constexpr std::size_t most_points = 500;
constexpr std::size_t idling_parts = 10;

using Points = std::vector<std::vector<double>>;

// A fixed stride could fall in step with a period of the data.
std::vector<std::size_t> spread_positions(std::size_t known) {
  const std::size_t count = std::min(known, most_points);
  base::Random random(0);
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t first = i * known / count;
    positions.push_back(first + random.index((i + 1) * known / count - first));
  }
  return positions;
}

class Ruler {
 public:
  explicit Ruler(const Samples& samples) : samples_(samples) {
    // Standardising has already set the constant inputs to 0.
    std::vector<Statistics> known;
    if (!samples.layout().standardize)
      known = statistics_of(samples.layout(), *samples.prepared().table, samples.known_rows());
    for (std::size_t l = 0; l < samples.dimension(); ++l) {
      if (known.empty() || !known[l].extent.is_constant()) varying_.push_back(l);
    }
  }

  std::vector<double> point(std::size_t n) {
    samples_.read(n, 1, block_);
    std::vector<double> coordinates;
    for (const std::size_t l : varying_) coordinates.push_back(block_.inputs[l]);
    return coordinates;
  }

 private:
  const Samples& samples_;
  std::vector<std::size_t> varying_;
  Block block_;
};

double squared_distance(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  for (std::size_t l = 0; l < a.size(); ++l) {
    if (const double gap = a[l] - b[l]; !std::isnan(gap)) sum += gap * gap;
  }
  return sum;
}

// Calls `take` for each point, with its squared distances from those before it.
void for_each_row(std::span<const std::vector<double>> points, const auto& take) {
  const std::size_t dimension = points.empty() ? 0 : points[0].size();
  const std::size_t padded = (points.size() + wide_size - 1) / wide_size * wide_size;
  std::vector<double> groups(padded * dimension);
  bool has_gaps = false;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t l = 0; l < dimension; ++l) {
      groups[(i - i % wide_size) * dimension + l * wide_size + i % wide_size] = points[i][l];
      has_gaps = has_gaps || !std::isfinite(points[i][l]);
    }
  }
  std::vector<double> squares(wide_size * padded);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::span row = std::span(squares).subspan(i % wide_size * padded, i);
    for (std::size_t j = 0; j <= i && i % wide_size == 0 && !has_gaps; j += wide_size)
      squared_distances_between(groups.data() + i * dimension, groups.data() + j * dimension,
                                dimension, &squares[j], padded);
    for (std::size_t j = 0; j < i && has_gaps; ++j) row[j] = squared_distance(points[i], points[j]);
    if (i > 0) take(std::span<const double>(row));
  }
}

// Empty if the median of the positive squares is not between `low` and `high`.
std::optional<double> median_between(const Points& points, double low, double high) {
  std::size_t all = 0;
  std::size_t above_low = 0;
  std::vector<double> kept;
  std::vector<double> some(points.size());
  for_each_row(points, [&](std::span<const double> squares) {
    // Without a branch on the value, which no processor could predict.
    std::size_t positive = 0;
    std::size_t above = 0;
    double* next = some.data();
    for (const double square : squares) {
      positive += static_cast<std::size_t>(square > 0);
      above += static_cast<std::size_t>(square > low);
      *next = square;
      next += static_cast<int>(square > low) - static_cast<int>(square > high);
    }
    all += positive;
    above_low += above;
    kept.insert(kept.end(), some.data(), next);
  });
  const std::size_t below = all - above_low;
  if (all == 0 || (all - 1) / 2 < below || all / 2 >= below + kept.size()) return std::nullopt;
  const auto upper = kept.begin() + static_cast<std::ptrdiff_t>(all / 2 - below);
  std::nth_element(kept.begin(), upper, kept.end());
  if (all % 2 == 1) return std::sqrt(*upper);
  return (std::sqrt(*upper) + std::sqrt(*std::max_element(kept.begin(), upper))) / 2;
}

// Selecting among all pairs would cost a short simulation more than its algorithms do. So a few
// random pairs first show roughly where the median lies, and only the pairs near there are kept.
std::optional<double> median_distance(const Points& points) {
  base::Random random(0);
  std::vector<double> some;
  for (std::size_t i = 0; i < 2 * points.size(); ++i) {
    const double square = squared_distance(points[i / 2], points[random.index(points.size())]);
    if (square > 0) some.push_back(square);
  }
  std::ranges::sort(some);
  if (!some.empty()) {
    if (const auto median =
            median_between(points, some[some.size() * 45 / 100], some[some.size() * 55 / 100]))
      return median;
  }
  return median_between(points, 0, HUGE_VAL);
}

// The points of those tenths in which three pairs out of four are far further apart than usual. An
// outlier, a run of one wrong value or a single jump cannot do that.
Points while_moving(const Points& points, double usual) {
  Points moving;
  for (std::size_t i = 0; i < idling_parts && points.size() >= 5 * idling_parts; ++i) {
    const std::size_t first = i * points.size() / idling_parts;
    const auto part =
        std::span(points).subspan(first, (i + 1) * points.size() / idling_parts - first);
    std::size_t far = 0;
    for_each_row(part, [&](std::span<const double> squares) {
      far += std::ranges::count_if(squares,
                                   [&](double square) { return std::sqrt(square) > 3 * usual; });
    });
    if (8 * far > 3 * part.size() * (part.size() - 1))
      moving.insert(moving.end(), part.begin(), part.end());
  }
  return moving;
}

}  // namespace

std::optional<double> measure_scale(const Samples& samples) {
  Ruler ruler(samples);
  Points points;
  for (const std::size_t n : spread_positions(samples.known())) points.push_back(ruler.point(n));
  if (const auto usual = median_distance(points))
    return median_distance(while_moving(points, *usual)).value_or(*usual);

  // The few samples that differ may all have been passed over.
  Points rare;
  for (std::size_t n = 0; n < samples.known() && rare.size() < most_points; ++n) {
    if (std::vector<double> point = ruler.point(n); n == 0 || squared_distance(point, rare[0]) > 0)
      rare.push_back(std::move(point));
  }
  return median_distance(rare);
}

std::optional<double> measure_scale(std::span<const double> inputs, std::size_t dimension) {
  const std::size_t count = inputs.size() / dimension;
  auto table = std::make_shared<datasets::Table>();
  table->columns.resize(dimension + 1, {.values = std::vector<double>(count)});
  Layout layout{.targets = {{dimension}}};
  for (std::size_t l = 0; l < dimension; ++l) {
    layout.inputs.push_back({.column = l});
    for (std::size_t n = 0; n < count; ++n) table->columns[l].values[n] = inputs[n * dimension + l];
  }
  return measure_scale(
      Samples(table, layout, std::make_shared<Rows>(rows_from(0, *table, layout)), count));
}

}  // namespace kafbench::pipeline
