// The parts of the LaTeX output. They use the macros and styles of latex/kafbench.sty.
#pragma once

#include <string_view>

#include "document.hpp"

namespace kafbench::reports {

/// Any UTF-8 text, as LaTeX that prints it on one line, whatever stands before it.
std::string latex_text(std::string_view text);
std::string latex_spans(const std::vector<Span>& spans);

/// A cost formula, with its symbols set as mathematics and its words as text.
std::string latex_formula(std::string_view formula);
/// A number's exponent becomes a power of ten. Any other text is as latex_text() gives it.
std::string latex_number(const std::string& text);

/// The `latex_label` of the series that has this label, or else the text itself.
std::string latex_name(const Legend& legend, const std::string& text);

/// What a table or a figure is called.
struct FloatName {
  std::string file;                 ///< without an extension
  std::vector<std::string> labels;  ///< without tab: or fig:. The first is for this report alone.
  std::string title;                ///< of its section

  /// The commands that define them.
  [[nodiscard]] std::string label_commands(std::string_view kind) const;
};

struct LatexCaption {
  std::string lead;  ///< the title and the first sentence, which is all that a paper shows
  std::string notes;
};
LatexCaption latex_caption(const std::string& title, const std::string& caption);

/// A float, and more of them if it is too long for a page.
std::string latex_table(const Legend& legend, const Table& table, const FloatName& name);

struct LatexFigure {
  std::string source;  ///< a float
  std::string data;    ///< for a file of its name that ends in .dat
};
LatexFigure latex_figure(const Legend& legend, const Plot& plot, const FloatName& name);

/// The two kinds of picture that such a float holds. The source is without the float.
LatexFigure latex_axes(const Legend& legend, Plot plot, const std::string& file);
LatexFigure latex_grid(const Legend& legend, const Plot& plot, const Grid& grid);

/// The options that give the axis "x" or "y" enough round ticks at any size.
std::string latex_ticks(char letter, const Plot::Axis& axis);
/// Nodes for the main tags of a plot, where they cover neither its dots nor one another.
std::string latex_tags(const Legend& legend, const Plot& plot);

/// The end of the style file, which is the same for every report: the colours, dashes and marks.
std::string latex_palette();
/// Has the style file dress the series of a plot, as "kafbench series 1" and so on.
std::string latex_looks(const Legend& legend, const Plot& plot);

/// The credit must have a citation.
std::string bibtex_entry(const Credit& credit, const std::string& key);
std::string bibtex_key(const Credit& credit, const std::string& prefix);

}  // namespace kafbench::reports
