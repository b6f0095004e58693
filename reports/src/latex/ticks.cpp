// pgfplots spaces its ticks by the size of the axis, and leaves two in a narrow column. It would
// also label a short logarithmic axis with such powers as 10^2.4. So the ticks are chosen here.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

constexpr std::size_t fewest_ticks = 4;

// The multiples of the largest round step that gives enough of them.
std::vector<double> linear_ticks(const Plot::Axis& axis) {
  std::vector<double> ticks;
  const double unit = std::pow(10, std::floor(std::log10(axis.high - axis.low)));
  for (const double share : {2.0, 1.0, 0.5, 0.2, 0.1}) {
    const double step = share * unit;
    ticks.clear();
    for (auto i = std::llround(std::ceil(axis.low / step - 1e-9));
         static_cast<double>(i) <= axis.high / step + 1e-9; ++i)
      ticks.push_back(static_cast<double>(i) * step);
    if (ticks.size() >= fewest_ticks) break;
  }
  return ticks;
}

std::vector<double> log_ticks(const Plot::Axis& axis, const std::vector<int>& digits, int stride) {
  std::vector<double> ticks;
  for (auto power = static_cast<int>(std::floor(std::log10(axis.low) / stride)) * stride;
       std::pow(10, power) <= axis.high; power += stride) {
    for (const int digit : digits) {
      if (const double tick = digit * std::pow(10, power); tick >= axis.low && tick <= axis.high)
        ticks.push_back(tick);
    }
  }
  return ticks;
}

}  // namespace

std::string latex_ticks(char letter, const Plot::Axis& axis) {
  const auto at = [&](const std::vector<double>& ticks) {
    return fmt::format(" {}tick={{{:.10g}}},", letter, fmt::join(ticks, ","));
  };
  if (!axis.is_logarithmic) return at(linear_ticks(axis));
  std::vector<double> ticks =
      log_ticks(axis, {1}, static_cast<int>(std::log10(axis.high / axis.low) / 7) + 1);
  if (ticks.size() >= 3) return at(ticks);
  for (const std::vector<int>& digits : {std::vector{1, 3}, {1, 2, 5}, {1, 2, 3, 5, 7}}) {
    // Finer ones would crowd the left of the axis, so three are enough.
    if (ticks.size() < 3) ticks = log_ticks(axis, digits, 1);
  }
  std::vector<std::string> labels;
  for (const double tick : ticks) labels.push_back(latex_number(fmt::format("{:g}", tick)));
  return fmt::format("{} {}ticklabels={{{{{}}}}},", at(ticks), letter, fmt::join(labels, "},{"));
}

}  // namespace kafbench::reports
