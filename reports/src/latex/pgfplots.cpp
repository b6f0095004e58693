#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <reports/wording.hpp>
#include <set>
#include <span>

#include "latex.hpp"
#include "look.hpp"

namespace kafbench::reports {
namespace {

// TeX's lengths overflow far outside an axis, so a value is held within one more axis of it.
double within_reach(double value, const Plot::Axis& axis) {
  if (axis.is_logarithmic) return value > 0 ? value : std::nan("");
  const double span = axis.high - axis.low;
  return std::clamp(value, axis.low - span, axis.high + span);
}

// pgfplots works to about six digits, so an axis far from 0 is drawn about a round number near it.
void remove_offset(Plot& plot, Plot::Axis& axis, double Point::*coordinate) {
  const double span = axis.high - axis.low;
  if (axis.is_logarithmic || std::abs(axis.low) < 1e3 * span) return;
  const double unit = std::pow(10, std::ceil(std::log10(span)));
  const double offset = std::round(axis.low / unit) * unit;
  axis.title += fmt::format(" {} {:.13g}", offset > 0 ? "−" : "+", std::abs(offset));
  axis.low -= offset;
  axis.high -= offset;
  for (Trace& trace : plot.traces) {
    for (Point& point : trace.points) point.*coordinate -= offset;
  }
}

// It is drawn from 0 to 1, with dates for its ticks.
void label_dates(Plot& plot) {
  Plot::Axis& axis = plot.x;
  const double span = axis.high - axis.low;
  for (Trace& trace : plot.traces) {
    for (Point& point : trace.points) point.x = (point.x - axis.low) / span;
  }
  for (const double share : {0.15, 0.5, 0.85}) {
    const std::string date = date_text((axis.low + share * span) / 1000, true);
    // Over a few days the hour matters more than the year.
    axis.names.push_back(span > 4 * 86'400'000 ? date.substr(0, 10)
                                               : date.substr(span > 600'000 ? 5 : 11, 11));
  }
  axis.low = 0;
  axis.high = 1;
}

// Trace i has the columns xi and yi.
std::string data_file(const Plot& plot) {
  std::string text;
  std::size_t rows = 0;
  std::vector<std::string> fields;
  for (const Trace& trace : plot.traces) {
    fields.push_back(fmt::format("x{0} y{0}", fields.size()));
    rows = std::max(rows, trace.points.size());
  }
  text += fmt::format("{}\n", fmt::join(fields, " "));
  for (std::size_t row = 0; row < rows; ++row) {
    fields.clear();
    for (const Trace& trace : plot.traces) {
      const Point point = row < trace.points.size() ? trace.points[row] : Point{0, std::nan("")};
      const double y = within_reach(point.y, plot.y);
      fields.push_back(std::isnan(y) ? "nan nan" : fmt::format("{:.10g} {:.10g}", point.x, y));
    }
    text += fmt::format("{}\n", fmt::join(fields, " "));
  }
  return text;
}

std::string axis_options(char letter, const Plot::Axis& axis) {
  std::string text =
      fmt::format("      {0}min={1:.10g}, {0}max={2:.10g},", letter, axis.low, axis.high);
  if (axis.is_time)
    return fmt::format("{} xtick={{0.15,0.5,0.85}}, xticklabels={{{}}}, xlabel={{{}}},\n", text,
                       fmt::join(axis.names, ","), latex_text(axis.title));
  if (axis.is_logarithmic) text += fmt::format(" {}mode=log,", letter);
  if (!axis.title.empty()) text += latex_ticks(letter, axis);
  if (!axis.title.empty()) text += fmt::format(" {}label={{{}}},", letter, latex_text(axis.title));
  // Over a narrow range, the usual two decimals would give every tick the same label.
  const double span = axis.high - axis.low;
  if (!axis.is_logarithmic && span >= 1e-3 && std::max(-axis.low, axis.high) <= 1e7) {
    text += fmt::format(" kafbench fixed={{{}}}{{{}}},", letter,
                        std::max(0.0, 2 - std::floor(std::log10(span))));
  }
  if (!axis.names.empty()) {
    std::vector<std::string> names;
    for (const std::string& name : axis.names) names.push_back("{" + latex_text(name) + "}");
    text += fmt::format("\n      kafbench names, ytick={{0,...,{}}}, yticklabels={{{}}},",
                        names.size() - 1, fmt::join(names, ","));
  }
  return text + '\n';
}

std::string plot_commands(const Document& document, const Plot& plot, const std::string& name) {
  constexpr std::array styles{"line",    "faint line", "dots",   "joined dots", "bar",
                              "stopped", "off scale",  "cloud",  "quoted dots", "quoted bar",
                              "front",   "rings",      "clique", "field"};
  const bool has_legend = plot.y.names.empty() && plot.labels.empty();
  std::string text;
  if (plot.unscored > 0) text += fmt::format("    \\kafbenchshade{{{:.10g}}}\n", plot.unscored);
  for (const Point& rule : plot.rules) {
    // A note hangs on the side that has room. Neighbours take turns, so that they do not collide.
    const bool is_far_right = rule.x - plot.x.low > 0.7 * (plot.x.high - plot.x.low);
    const bool is_crowded = std::ranges::any_of(plot.rules.data(), &rule, [&](const Point& other) {
      return std::abs(other.x - rule.x) < 0.35 * (plot.x.high - plot.x.low);
    });
    const bool is_repeat = is_crowded && (&rule - 1)->note == rule.note;
    text += fmt::format("    \\kafbenchrule[anchor=north {}{}]{{{:.10g}}}{{{}}}\n",
                        is_far_right ? "east" : "west", is_crowded ? ", yshift=-2ex" : "", rule.x,
                        is_repeat ? "" : latex_text(rule.note));
  }
  std::set<Series> keyed;
  for (const Trace& trace : plot.traces) {
    const std::string options = fmt::format(
        "{}kafbench {}", trace.series ? fmt::format("kafbench series {}, ", *trace.series + 1) : "",
        styles.at(static_cast<std::size_t>(trace.style)));
    text += fmt::format(
        "    \\addplot[{0}, forget plot] table[x=x{1}, y=y{1}] {{\\kafbenchpath {2}.dat}}; % {3}\n",
        options, &trace - plot.traces.data(), name, latex_text(trace.label));
    if (has_legend && trace.series && trace.style != Trace::Style::faint_line &&
        keyed.insert(*trace.series).second) {
      text += fmt::format("    \\addlegendimage{{{}}}\\addlegendentry{{{}}}\n", options,
                          latex_text(document.series[*trace.series]));
    }
  }
  for (const Point& tag : std::span(plot.tags).first(plot.main_tags)) {
    text += fmt::format(
        "    \\node[anchor=east, xshift=-3pt, font=\\tiny] at (axis cs:{:.10g},{:.10g}) {{{}}};\n",
        tag.x, tag.y, latex_text(tag.note));
  }
  for (const auto& [point, ends_there] : plot.labels) {
    text += fmt::format("    \\node[anchor={}] at (axis cs:{:.10g},{:.10g}) {{{}}};\n",
                        ends_there ? "east" : "west", point.x, point.y, latex_text(point.note));
  }
  return text;
}

// The names that stand beside the axis or in its legend. TeX measures them, to make room.
std::string names_to_measure(const Document& document, const Plot& plot) {
  std::set<std::string> names(plot.y.names.begin(), plot.y.names.end());
  for (const Plot::Label& label : plot.labels) names.insert(label.point.note);
  const bool has_legend = names.empty();
  for (const Trace& trace : plot.traces) {
    if (has_legend && trace.series) names.insert(document.series[*trace.series]);
  }
  std::string text;
  for (const std::string& name : names) text += "\\kafbenchname{" + latex_text(name) + "}";
  return text;
}

}  // namespace

LatexFigure latex_figure(const Document& document, Plot plot, const std::string& name,
                         const std::string& title) {
  for (Plot::Axis* axis : {&plot.x, &plot.y})
    axis->is_logarithmic = axis->is_logarithmic && axis->high > 6 * axis->low;
  if (plot.x.is_time) label_dates(plot);
  remove_offset(plot, plot.x, &Point::x);
  remove_offset(plot, plot.y, &Point::y);
  const bool has_names = !plot.y.names.empty() || !plot.labels.empty();
  const LatexCaption caption = latex_caption(title, plot.caption);
  return {fmt::format(
              R"(\begin{{figure}}[htbp]
  \centering
  {}
  \kafbenchfit{{\begin{{tikzpicture}}
    \begin{{axis}}[kafbench, {}={}pt,
{}{}{}    ]
{}    \end{{axis}}
  \end{{tikzpicture}}}}
  \caption{{{}\kafbenchnote{{ {}}}}}
  \label{{fig:{}}}
\end{{figure}}
)",
              names_to_measure(document, plot), has_names ? "height" : "kafbench height",
              plot.height * (has_names ? 11 : 10) / 20, axis_options('x', plot.x),
              axis_options('y', plot.y), plot.labels.empty() ? "" : "      kafbench diagram,\n",
              plot_commands(document, plot, name), caption.lead, caption.notes, name),
          data_file(plot)};
}

std::string latex_series(const Document& document) {
  constexpr std::array marks{"*", "square*", "triangle*", "diamond*",
                             "triangle*, mark options={solid, rotate=180}"};
  std::string text;
  for (Series series = 0; series < document.series.size(); ++series) {
    const Look look = look_of(series);
    std::string dash;
    for (std::size_t i = 0; i < look.dash.size(); ++i)
      dash += fmt::format("{} {:.2g}pt ", i % 2 == 0 ? "on" : "off", 0.55 * look.dash[i]);
    text += fmt::format(
        "% {1}\n\\definecolor{{kafbench{0}}}{{HTML}}{{{2}}}\n"
        "\\pgfplotsset{{kafbench series {0}/.style={{color=kafbench{0}, {3}, mark options=solid, "
        "mark={4}}}}}\n",
        series + 1, latex_text(document.series[series]), look.colour,
        dash.empty() ? "solid" : "dash pattern={" + dash + "}", marks.at(look.shape));
  }
  return text;
}

}  // namespace kafbench::reports
