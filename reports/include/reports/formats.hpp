// A report in each of its formats.
#pragma once

#include <results/results.hpp>

namespace kafbench::reports {

/// One page that needs no network. `home` is the address of an index to link to, if there is one.
std::string render_html(const results::Results& results, const std::string& home = "");

/// The findings and the tables.
std::string render_markdown(const results::Results& results);

/// Files for one folder, by name. report.tex shows all the others. A prefix, of letters, digits,
/// "-" and "_", goes before each label and key, and the name of each file but the style's.
std::map<std::string, std::string> render_latex(const results::Results& results,
                                                const std::string& prefix = "");

/// What a browser needs to draw each figure of a paper by itself.
struct FigureScripts {
  struct Figure {
    std::string name;
    std::string arguments;  ///< for figureFile(), in page/render.js
  };

  std::vector<std::string> preparations;  ///< to run once, in an empty page
  std::vector<Figure> figures;
};
FigureScripts figure_scripts(const results::Results& results);

/// The licence notices of the scripts that each page holds.
std::string_view page_notices();

}  // namespace kafbench::reports
