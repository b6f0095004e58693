#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

// In points, for the axes of a narrow column. Wider ones only part the dots further.
constexpr double narrowest_width = 180;
constexpr double least_height = 126;

struct Box {
  double x;
  double y;
  double half_width;
  double half_height;

  [[nodiscard]] bool meets(const Box& other) const {
    return std::abs(x - other.x) < half_width + other.half_width &&
           std::abs(y - other.y) < half_height + other.half_height;
  }
  [[nodiscard]] bool is_inside() const {
    return x > half_width && x + half_width < narrowest_width && y > half_height &&
           y + half_height < least_height;
  }
};

double share_of(const Plot::Axis& axis, double value) {
  if (axis.is_logarithmic) return std::log(value / axis.low) / std::log(axis.high / axis.low);
  return (value - axis.low) / (axis.high - axis.low);
}

// The nearest that is free. Further off, a line leads to it.
std::optional<Box> find_room(const Box& dot, double half_width, const std::vector<Box>& taken) {
  for (const double reach : {5.0, 14.0, 26.0, 40.0}) {
    for (const double rise : {0.0, -0.6, 0.6, -1.2, 1.2}) {
      for (const double side : {-1.0, 1.0}) {
        const Box box{dot.x + side * (half_width + reach), dot.y + rise * reach, half_width, 3};
        if (box.is_inside() &&
            std::ranges::none_of(taken, [&](const Box& other) { return box.meets(other); }))
          return box;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::string latex_tags(const Legend& legend, const Plot& plot) {
  std::vector<Box> taken;
  for (const Plot::Tag& tag : plot.tags)
    taken.push_back({narrowest_width * share_of(plot.x, tag.point.x),
                     least_height * share_of(plot.y, tag.point.y), 1.5, 1.5});
  std::string text;
  for (std::size_t i = 0; i < plot.main_tags; ++i) {
    const Point& point = plot.tags[i].point;
    const Box dot = taken[i];
    const auto box = find_room(dot, 1.6 * static_cast<double>(point.note.size()), taken);
    if (!box) continue;
    taken.push_back(*box);
    const bool is_left = box->x < dot.x;
    text += fmt::format("    \\kafbenchtag{{{:.10g},{:.10g}}}{{{:.1f}pt,{:.1f}pt}}{{{}}}{{{}}}\n",
                        point.x, point.y, box->x - dot.x + (is_left ? 1 : -1) * box->half_width,
                        box->y - dot.y, is_left ? "east" : "west", latex_name(legend, point.note));
  }
  return text;
}

}  // namespace kafbench::reports
