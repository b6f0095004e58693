// The parts of the LaTeX output. They use the macros and styles of latex/kafbench.sty.
#pragma once

#include <string_view>

#include "document.hpp"

namespace kafbench::reports {

/// Any UTF-8 text, as LaTeX that prints it on one line, whatever stands before it.
std::string latex_text(std::string_view text);
std::string latex_spans(const std::vector<Span>& spans);

struct LatexCaption {
  std::string lead;  ///< the title and the first sentence, which is all that a paper shows
  std::string notes;
};
LatexCaption latex_caption(const std::string& title, const std::string& caption);

/// A float that is labelled tab:`name`, and more of them if it is too long for a page.
std::string latex_table(const Table& table, const std::string& name, const std::string& title);

struct LatexFigure {
  std::string source;  ///< a float that is labelled fig:`name`
  std::string data;    ///< for `name`.dat
};
LatexFigure latex_figure(const Document& document, Plot plot, const std::string& name,
                         const std::string& title);
/// The options that give the axis "x" or "y" enough round ticks at any size.
std::string latex_ticks(char letter, const Plot::Axis& axis);
/// The colours and styles that the figures call their series by.
std::string latex_series(const Document& document);

std::string bibtex_key(const Credit& credit);
/// The credit must have a citation.
std::string bibtex_entry(const Credit& credit);

}  // namespace kafbench::reports
