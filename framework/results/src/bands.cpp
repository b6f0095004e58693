#include <results/bands.hpp>

namespace kafbench::results {

Bands::Bands(const ResolvedProtocol& protocol) {
  if (protocol.runs < 2) return;
  // Folds share their data; see resampled_mean().
  const double widening = protocol.kind == ProtocolKind::five_by_two
                              ? std::sqrt(1 + static_cast<double>(protocol.runs))
                              : 1;
  quantile_ = Estimate{0, widening, protocol.runs - 1}.interval().high;
}

std::optional<Interval> Bands::around(const Entry& entry, const std::string& curve, std::size_t i,
                                      double mean) const {
  const auto found = entry.uncertainties.find(curve);
  if (found == entry.uncertainties.end() || i >= found->second.size()) return std::nullopt;
  return around(mean, found->second[i]);
}

std::optional<Interval> Bands::around(const Curve& powers) const {
  if (powers.size() < 2) return std::nullopt;
  const Estimate estimate = independent_mean(powers);
  const double uncertainty = estimate.standard_error / estimate.mean;
  return uncertainty > 1e-12 ? around(estimate.mean, uncertainty) : std::nullopt;
}

std::optional<Interval> Bands::around(double mean, double uncertainty) const {
  const double reach = quantile_ * uncertainty;
  const Interval band{mean * std::exp(-reach), mean * std::exp(reach + reach * reach / 2)};
  return quantile_ > 0 && std::isfinite(band.high) ? std::optional(band) : std::nullopt;
}

}  // namespace kafbench::results
