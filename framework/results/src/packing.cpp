#include "packing.hpp"

#include <fmt/format.h>

#include <results/measure.hpp>
#include <utility>

namespace kafbench::results {
namespace {

constexpr std::string_view alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
// The codes below this stand for no value, and for 0.
constexpr std::size_t first_level = 2;

double last_level(const PackedCurve& packed) {
  return std::pow(alphabet.size(), packed.width) - first_level - 1;
}

PackedCurve pack(const Curve& curve, std::size_t width) {
  PackedCurve packed{.width = width};
  for (const double value : curve) {
    if (!(value > 0 && value < HUGE_VAL)) continue;
    packed.least = packed.least > 0 ? std::min(packed.least, value) : value;
    packed.greatest = std::max(packed.greatest, value);
  }
  const double span = std::log(packed.greatest) - std::log(packed.least);
  for (const double value : curve) {
    std::size_t code = std::isfinite(value) ? 1 : 0;
    if (value > 0 && value < HUGE_VAL) {
      const double share = span > 0 ? (std::log(value) - std::log(packed.least)) / span : 0;
      code = first_level + std::lround(share * last_level(packed));
    }
    if (width == 2) packed.letters += alphabet[code / alphabet.size()];
    packed.letters += alphabet[code % alphabet.size()];
  }
  return packed;
}

Curve unpack(const PackedCurve& packed) {
  Curve curve;
  for (std::size_t at = 0; at < packed.letters.size(); at += packed.width) {
    std::size_t code = 0;
    for (const char letter : std::string_view(packed.letters).substr(at, packed.width))
      code = code * alphabet.size() + alphabet.find(letter);
    const double share = (static_cast<double>(code) - first_level) / last_level(packed);
    curve.push_back(code == 0 ? std::nan("") : 0);
    if (code >= first_level)
      curve.back() = std::pow(packed.least, 1 - share) * std::pow(packed.greatest, share);
  }
  return curve;
}

constexpr std::string_view uncertainty_prefix = "uncertainty of ";

const std::map<std::string, Curve Entry::*>& curve_fields() {
  static const std::map<std::string, Curve Entry::*> all{
      {"mse_curve", &Entry::mse_curve}, {"atoms_curve", &Entry::atoms_curve},
      {"errors", &Entry::errors},       {"test_curve", &Entry::test_curve},
      {"msd_curve", &Entry::msd_curve}, {"losses", &Entry::losses},
      {"spectrum", &Entry::spectrum}};
  return all;
}

}  // namespace

void pack_curves(Entry& entry) {
  const auto move = [&](const std::string& name, Curve& curve, std::size_t width) {
    if (!curve.empty()) entry.packed[name] = pack(curve, width);
    curve.clear();
  };
  for (const auto& [name, field] : curve_fields())
    move(name, entry.*field, field == &Entry::losses ? 1 : 2);
  for (auto& [name, curve] : entry.uncertainties)
    move(std::string(uncertainty_prefix) + name, curve, 2);
  entry.uncertainties.clear();
  for (const Measure* measure : all_measures()) {
    if (auto losses = entry.curves.extract(measure->losses_name()))
      move(losses.key(), losses.mapped(), 1);
  }
}

void unpack_curves(Entry& entry) {
  for (const auto& [name, packed] : std::exchange(entry.packed, {})) {
    if ((packed.width != 1 && packed.width != 2) || packed.letters.size() % packed.width != 0 ||
        packed.letters.find_first_not_of(alphabet) != std::string::npos ||
        !(packed.least >= 0 && packed.greatest >= packed.least))
      throw std::invalid_argument(
          fmt::format("\"{}\" has a packed {} that is damaged", entry.label, name));
    if (curve_fields().contains(name)) {
      entry.*curve_fields().at(name) = unpack(packed);
    } else if (name.starts_with(uncertainty_prefix)) {
      entry.uncertainties[name.substr(uncertainty_prefix.size())] = unpack(packed);
    } else {
      entry.curves[name] = unpack(packed);
    }
  }
}

}  // namespace kafbench::results
