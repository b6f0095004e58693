#include <algorithm>
#include <cmath>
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

bool SeriesUnit::settle(std::size_t count) {
  constexpr double fewest_targets = 8;
  if (rows || tallies.empty() || tallies[0].count < fewest_targets || tallies[0].step() == 0)
    return false;
  rows = count;
  return true;
}

void SeriesUnit::restore(std::size_t position, std::size_t ahead, double last,
                         std::span<double> input, double& factor, double& offset) const {
  if (!serves(position, ahead)) {
    std::ranges::fill(input, 0);
    offset = last;
  }
  factor = serves(position, ahead) ? tallies[0].size() : 0;
  if (rows) offset = tallies[0].mean + offset * tallies[0].size();
  if (std::isnan(offset)) offset = 0;
}

}  // namespace kafbench::pipeline
