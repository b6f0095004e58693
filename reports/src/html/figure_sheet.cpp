#include <reports/formats.hpp>
#include <results/calls.hpp>

#include "page.hpp"

namespace kafbench::reports {

FigureScripts figure_scripts(const results::Results& results) {
  const results::MarkedResults marked(results);
  const Document document = make_document(*marked);
  FigureScripts made{chart_scripts()};
  made.preparations.push_back("const SERIES = " + script_safe(series_data(document.legend)));
  for (const Section& section : document.sections) {
    for (const Block& block : section.blocks) {
      for (const Plot& plot : block.figures())
        made.figures.push_back(
            {section.id + "-" + plot.id, "SERIES, " + script_safe(plot_data(plot, {}))});
    }
  }
  return made;
}

}  // namespace kafbench::reports
