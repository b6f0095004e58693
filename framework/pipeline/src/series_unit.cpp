#include <algorithm>
#include <cmath>
#include <pipeline/pipeline.hpp>
#include <pipeline/series_unit.hpp>

namespace kafbench::pipeline {

void SeriesUnit::Tally::add(double value) {
  if (std::isnan(value)) return;
  if (count > 0) squared_steps += (value - last) * (value - last);
  last = value;
  mean += (value - mean) / ++count;
}

double SeriesUnit::Tally::step() const {
  return count > 1 ? std::sqrt(squared_steps / (count - 1)) : 0;
}

double SeriesUnit::Tally::size() const {
  if (squared_steps > 0) return step();
  return mean != 0 ? std::abs(mean) : 1;
}

void SeriesUnit::see(std::span<const double> values) {
  if (rows) return;
  tallies.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) tallies[i].add(values[i]);
}

bool SeriesUnit::settle(std::size_t count, std::span<const datasets::Lane> lanes) {
  constexpr double fewest_targets = 8;
  if (rows || tallies.empty() || tallies[0].count < fewest_targets) return false;
  const bool is_complex = lanes.size() > 1 && lanes[1].is_imaginary;
  if (tallies[0].step() == 0 && !(is_complex && tallies[1].step() > 0)) return false;
  for (std::size_t i = 1; i < lanes.size(); ++i) {
    if (lanes[i].is_imaginary)
      tallies[i].squared_steps = tallies[i - 1].squared_steps += tallies[i].squared_steps;
  }
  rows = count;
  return true;
}

double SeriesUnit::scaled(const Pipeline& pipeline, std::size_t output, double value) const {
  const Layout& layout = pipeline.layout();
  const auto [target, lane] = pipeline.outputs()[output];
  if (!rows || (lane.is_imaginary && !layout.targets[target].is_complex)) return value;
  std::size_t index = lane.is_imaginary ? 1 : 0;
  for (std::size_t k = 0; k < target; ++k) index += layout.targets[k].is_complex ? 2 : 1;
  return tallies[index].scaled(value);
}

void SeriesUnit::restore(const Pipeline& pipeline, const datasets::Table& table, std::size_t row,
                         std::size_t position, const Sample& sample) const {
  const Layout& layout = pipeline.layout();
  const bool is_serving = serves(position, layout.steps_ahead());
  if (!is_serving) std::ranges::fill(sample.input, 0);
  std::size_t lanes = 0;
  for (std::size_t k = 0; k < sample.offsets.size(); ++k) {
    const auto [target, lane] = pipeline.outputs()[k];
    // The imaginary part that a real target is given has that target's size, and no mean.
    const bool is_filler = lane.is_imaginary && !layout.targets[target].is_complex;
    lanes += is_filler ? 0 : 1;
    double& offset = sample.offsets[k];
    if (!is_serving)
      offset =
          layout.has_past(row) ? table.at(lane, row - layout.rows_ahead()) : datasets::no_value;
    sample.factors[k] = is_serving ? tallies[lanes - 1].size() : 0;
    if (rows)
      offset = (is_filler ? 0 : tallies[lanes - 1].mean) + offset * tallies[lanes - 1].size();
    if (!is_serving && !sample.unscaled.empty()) offset = sample.unscaled[k];
    if (std::isnan(offset)) offset = 0;
  }
}

}  // namespace kafbench::pipeline
