#include "look.hpp"

#include <fmt/format.h>

#include <cmath>

namespace kafbench::reports {
namespace {

double channel(const std::string& colour, std::size_t i) {
  return std::stoi(colour.substr(2 * i, 2), nullptr, 16);
}

}  // namespace

const std::vector<int>& dash_lengths(std::size_t dash) {
  static const std::array<std::vector<int>, dash_count> dashes{
      {{}, {7, 3}, {2, 2}, {8, 2, 2, 2}, {13, 3}, {4, 3}, {8, 2, 2, 2, 2, 2}, {2, 5}}};
  return dashes.at(dash);
}

Look look_in(std::size_t slot) {
  return {slot, palette.at(slot % palette.size()), slot % dash_count};
}

std::string mixed_colour(const std::string& from, const std::string& to, double share) {
  std::string mixed;
  for (std::size_t i = 0; i < 3; ++i)
    mixed += fmt::format("{:02X}", std::lround(std::lerp(channel(from, i), channel(to, i), share)));
  return mixed;
}

bool is_dark(const std::string& colour) {
  return 0.299 * channel(colour, 0) + 0.587 * channel(colour, 1) + 0.114 * channel(colour, 2) < 128;
}

bool look_alike(const std::string& colour, const std::string& other) {
  const auto apart = [&](std::size_t i) { return channel(colour, i) - channel(other, i); };
  return std::hypot(apart(0), apart(1), apart(2)) < 60;
}

}  // namespace kafbench::reports
