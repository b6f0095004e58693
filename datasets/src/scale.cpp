#include <algorithm>
#include <base/random.hpp>
#include <cmath>
#include <datasets/scale.hpp>

namespace kafbench::datasets {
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
    for (std::size_t l = 0; l < samples.layout().dimension(); ++l) {
      if (samples.layout().standardize || !samples.known_extent(l).is_constant())
        varying_.push_back(l);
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

double distance(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  for (std::size_t l = 0; l < a.size(); ++l) {
    if (const double gap = a[l] - b[l]; !std::isnan(gap)) sum += gap * gap;
  }
  return std::sqrt(sum);
}

std::vector<double> distances_among(std::span<const std::vector<double>> points) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) distances.push_back(distance(points[i], points[j]));
  }
  return distances;
}

std::optional<double> median_distance(const Points& points) {
  std::vector<double> distances = distances_among(points);
  std::erase(distances, 0);
  if (distances.empty()) return std::nullopt;
  const auto upper = distances.begin() + static_cast<std::ptrdiff_t>(distances.size() / 2);
  std::nth_element(distances.begin(), upper, distances.end());
  if (distances.size() % 2 == 1) return *upper;
  return (*upper + *std::max_element(distances.begin(), upper)) / 2;
}

// The points of those tenths in which three pairs out of four are far further apart than usual. An
// outlier, a run of one wrong value or a single jump cannot do that.
Points while_moving(const Points& points, double usual) {
  Points moving;
  for (std::size_t i = 0; i < idling_parts && points.size() >= 5 * idling_parts; ++i) {
    const std::size_t first = i * points.size() / idling_parts;
    const auto part =
        std::span(points).subspan(first, (i + 1) * points.size() / idling_parts - first);
    const std::vector<double> distances = distances_among(part);
    const auto far = std::ranges::count_if(distances, [&](double d) { return d > 3 * usual; });
    if (4 * static_cast<std::size_t>(far) > 3 * distances.size())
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
    if (std::vector<double> point = ruler.point(n); n == 0 || distance(point, rare[0]) > 0)
      rare.push_back(std::move(point));
  }
  return median_distance(rare);
}

}  // namespace kafbench::datasets
