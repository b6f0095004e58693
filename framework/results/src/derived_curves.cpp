#include <numeric>
#include <results/derived_curves.hpp>

namespace kafbench::results {

std::size_t smoothing_window(const Presentation& presentation, std::size_t error_width) {
  if (presentation.smoothing == 0 || error_width == 0) return 0;
  return std::max<std::size_t>((presentation.smoothing + error_width / 2) / error_width, 1);
}

// A running sum would be quicker, but one huge error would spoil all that follow it.
Curve trailing_means(const Curve& curve, std::size_t window) {
  Curve means;
  for (std::size_t end = 1; end <= curve.size(); ++end) {
    const std::span recent = std::span(curve).first(end).last(std::min(window, end));
    means.push_back(std::reduce(recent.begin(), recent.end()) / static_cast<double>(recent.size()));
  }
  return means;
}

std::vector<Erle> erle_curve(const Dataset& dataset, const Entry& entry) {
  const auto power = entry.curves.find("power");
  if (power == entry.curves.end() || power->second.size() != entry.mse_curve.size()) return {};
  const auto gain = [](double residual) { return -10 * std::log10(residual); };
  const Bands bands(dataset.protocol);
  std::vector<Erle> curve;
  for (std::size_t bin = 0; bin < entry.mse_curve.size(); ++bin) {
    // In silence there is no echo to cancel.
    const double residual =
        power->second[bin] > 0 ? entry.mse_curve[bin] / power->second[bin] : std::nan("");
    Erle& point = curve.emplace_back(Erle{gain(residual)});
    if (const auto band = bands.around(entry, "residual", bin, residual))
      point.band = Interval{gain(band->high), gain(band->low)};
  }
  return curve;
}

}  // namespace kafbench::results
