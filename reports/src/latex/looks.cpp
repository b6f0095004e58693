// The C++ side of latex/looks.sty.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "latex.hpp"

namespace kafbench::reports {

std::string latex_palette() {
  constexpr std::array<const char*, shape_count> marks{
      "*", "square*", "triangle*", "diamond*", "triangle*, mark options={solid, rotate=180}"};
  std::string text;
  for (std::size_t dash = 0; dash < dash_count; ++dash) {
    const std::vector<int>& lengths = dash_lengths(dash);
    std::string pattern;
    for (std::size_t i = 0; i < lengths.size(); ++i)
      pattern += fmt::format("{} {:.2g}pt ", i % 2 == 0 ? "on" : "off", 0.55 * lengths[i]);
    text += fmt::format("\\pgfplotsset{{kafbench dash {}/.style={{{}}}}}\n", dash,
                        pattern.empty() ? "solid" : "dash pattern={" + pattern + "}");
  }
  for (std::size_t shape = 0; shape < marks.size(); ++shape)
    text +=
        fmt::format("\\pgfplotsset{{kafbench mark {}/.style={{mark options=solid, mark={}}}}}\n",
                    shape, marks.at(shape));
  return text + fmt::format("\\kafbenchpalette{{{}}}{{{}}}{{{}}}\n", fmt::join(palette, ","),
                            dash_count, shape_count);
}

std::string latex_looks(const Legend& legend, const Plot& plot) {
  std::set<Series> all;
  for (const Trace& trace : plot.traces) {
    if (trace.series && trace.has_look()) all.insert(*trace.series);
  }
  std::string text;
  for (const Series series : all) {
    const Legend::Key& key = legend[series];
    const Look& look = key.look;
    const Look usual = look_in(look.slot);
    const bool has_own_colour =
        !key.is_run() || !key.styling.colour.empty() || look.colour != usual.colour;
    const bool has_own_dash = !key.is_run() || key.styling.dash || look.dash != usual.dash;
    text += fmt::format("  \\kafbenchseries{{{}}}{{{:08x}}}{{{}}}{{{}}}{{{}}}% {}\n", series + 1,
                        label_number(key.label), key.is_run() ? std::to_string(look.slot) : "",
                        has_own_colour ? (look.colour.empty() ? "000000" : look.colour) : "",
                        has_own_dash ? std::to_string(look.dash) : "", latex_text(key.label));
  }
  return text + "  \\kafbenchdress\n";
}

}  // namespace kafbench::reports
