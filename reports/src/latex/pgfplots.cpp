#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <reports/wording.hpp>
#include <set>

#include "latex.hpp"
#include "reports_embedded.hpp"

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
      fields.push_back(std::isnan(y + within_reach(point.x, plot.x))
                           ? "nan nan"
                           : fmt::format("{:.10g} {:.10g}", within_reach(point.x, plot.x), y));
    }
    text += fmt::format("{}\n", fmt::join(fields, " "));
  }
  return text;
}

std::string axis_options(const Legend& legend, char letter, const Plot::Axis& axis) {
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
    for (const std::string& name : axis.names)
      names.push_back("{" + latex_name(legend, name) + "}");
    text += fmt::format("\n      kafbench names, ytick={{0,...,{}}}, yticklabels={{{}}},",
                        names.size() - 1, fmt::join(names, ","));
  }
  return text + '\n';
}

std::string timeline_commands(const Plot& plot) {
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
  return text;
}

// The first trace that can stand for each series in the legend. An axis of names needs none.
std::vector<const Trace*> legend_traces(const Plot& plot) {
  std::vector<const Trace*> keyed;
  for (const Trace& trace : plot.traces) {
    if (plot.y.names.empty() && plot.labels.empty() && trace.has_look() &&
        trace.style != Trace::Style::band && plot.tags.empty() && !plot.is_square &&
        std::ranges::count(keyed, trace.series, &Trace::series) == 0)
      keyed.push_back(&trace);
  }
  return keyed;
}

std::string trace_options(const Trace& trace) {
  std::string style = trace.style_name();
  std::ranges::replace(style, '-', ' ');
  if (!trace.has_look()) return "kafbench " + style;
  return fmt::format("kafbench series {}, kafbench {}", trace.series.value_or(0) + 1, style);
}

// Those of a constellation, whose styles are in latex/specks.tex.
std::string speck_options(const Trace& trace) {
  if (trace.style != Trace::Style::symbols)
    return fmt::format("kafbench series {}, kafbench specks", trace.series.value_or(0) + 1);
  return fmt::format("kafbench symbols={:.2f}pt",
                     std::min(3.0, 25 / std::sqrt(static_cast<double>(trace.points.size()))));
}

std::string key_name(const Legend& legend, const Trace& trace) {
  return latex_name(legend, legend[trace.series.value_or(0)].label);
}

std::string plot_commands(const Legend& legend, const Plot& plot, const std::string& file) {
  std::string text = timeline_commands(plot);
  for (const Trace& trace : plot.traces) {
    text += fmt::format(
        "    \\addplot[{0}, forget plot] table[x=x{1}, y=y{1}] {{\\kafbenchpath {2}.dat}}; % {3}\n",
        plot.is_square ? speck_options(trace) : trace_options(trace), &trace - plot.traces.data(),
        file, latex_text(trace.label));
  }
  for (const Trace* trace : legend_traces(plot))
    text += fmt::format("    \\addlegendimage{{{}}}\\addlegendentry{{{}}}\n", trace_options(*trace),
                        key_name(legend, *trace));
  for (const auto& [point, ends_there, series] : plot.labels) {
    text +=
        fmt::format("    \\node[anchor={}] at (axis cs:{:.10g},{:.10g}) {{{}}};\n",
                    ends_there ? "east" : "west", point.x, point.y, latex_name(legend, point.note));
  }
  return text + latex_tags(legend, plot);
}

std::string size_options(const Plot& plot) {
  if (plot.is_square) return "width=150pt, height=150pt";
  const bool has_names = !plot.y.names.empty() || !plot.labels.empty();
  return fmt::format("{}={}pt", has_names ? "height" : "kafbench height",
                     plot.height * (has_names ? 11 : 10) / 20);
}

// The names that stand beside the axis or in its legend. TeX measures them, to make room.
std::string names_to_measure(const Legend& legend, const Plot& plot) {
  std::set<std::string> names;
  for (const std::string& name : plot.y.names) names.insert(latex_name(legend, name));
  for (const Plot::Label& label : plot.labels) names.insert(latex_name(legend, label.point.note));
  for (const Trace* trace : legend_traces(plot)) names.insert(key_name(legend, *trace));
  std::string text;
  for (const std::string& name : names) text += "\\kafbenchname{" + name + "}";
  return text;
}

}  // namespace

LatexFigure latex_axes(const Legend& legend, Plot plot, const std::string& file) {
  for (Plot::Axis* axis : {&plot.x, &plot.y})
    axis->is_logarithmic = axis->is_logarithmic && axis->high > 6 * axis->low;
  if (plot.x.is_time) label_dates(plot);
  remove_offset(plot, plot.x, &Point::x);
  remove_offset(plot, plot.y, &Point::y);
  return {
      fmt::format(
          R"({}  \kafbenchfind{{{}.dat}}{}%
  \kafbenchfit{{\begin{{tikzpicture}}
    \begin{{axis}}[kafbench, {},
{}{}{}    ]
{}    \end{{axis}}
  \end{{tikzpicture}}}}
)",
          latex_looks(legend, plot) + std::string(plot.is_square ? embedded::latex_specks() : ""),
          file, names_to_measure(legend, plot), size_options(plot),
          axis_options(legend, 'x', plot.x), axis_options(legend, 'y', plot.y),
          plot.labels.empty() ? "" : "      kafbench diagram,\n",
          plot_commands(legend, plot, file)),
      data_file(plot)};
}

}  // namespace kafbench::reports
