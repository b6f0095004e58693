// A figure's float, and the labels of any float.
#include <fmt/format.h>

#include <algorithm>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

// What a reader needs to know even if the notes are left out.
std::string brief_notes(const Plot& plot) {
  using Style = Trace::Style;
  std::string text;
  const std::string bands = fmt::format(" Bands are {:g}% intervals.", 100 * plot.band_level);
  for (const auto& [style, words] : {std::pair{Style::band, bands.c_str()},
                                     {Style::off_scale, " Hollow triangles are off the scale."},
                                     {Style::stopped, " Crosses diverged or failed."},
                                     {Style::symbols, " Crosses are the ideal symbols."}}) {
    if (std::ranges::count(plot.traces, style, &Trace::style) > 0) text += words;
  }
  return text.empty() ? "" : "\\kafbenchbrief{" + latex_text(text) + "}";
}

}  // namespace

// Without a prefix, another report of the paper may have the same, so the first to come takes each.
std::string FloatName::label_commands(std::string_view kind) const {
  std::string text;
  for (const std::string& label : labels)
    text +=
        fmt::format("\\{}{{{}:{}}}", labels.size() > 1 ? "kafbenchlabel" : "label", kind, label);
  return text;
}

LatexFigure latex_figure(const Legend& legend, const Plot& plot, const FloatName& name) {
  constexpr std::size_t most_tiles_across_a_column = 12;
  LatexFigure figure =
      plot.grid ? latex_grid(legend, plot, *plot.grid) : latex_axes(legend, plot, name.file);
  LatexCaption caption = latex_caption(name.title, plot.caption);
  if (!plot.subject.empty())
    caption.lead.insert(latex_text(name.title).size(), ", " + latex_name(legend, plot.subject));
  const bool is_wide = plot.x.names.size() > most_tiles_across_a_column;
  figure.source =
      fmt::format(R"(\begin{{{0}}}[{1}]
  \centering
{2}  \kafbenchcaptioned{{{3}\kafbenchnote{{ {4}}}}}
  {5}
\end{{{0}}}
)",
                  is_wide ? "figure*" : "figure", is_wide ? "tp" : "htbp", figure.source,
                  caption.lead + brief_notes(plot), caption.notes, name.label_commands("fig"));
  return figure;
}

}  // namespace kafbench::reports
