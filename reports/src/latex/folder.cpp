#include <fmt/format.h>

#include <algorithm>
#include <reports/formats.hpp>
#include <results/calls.hpp>

#include "embedded.hpp"
#include "latex.hpp"

namespace kafbench::reports {
namespace {

using Files = std::map<std::string, std::string>;

std::string headline_name(const Document& document) {
  return document.headline.section + "-" + document.headline.plot;
}

// Writes each float into a file of its own, and returns the text that inputs them.
std::string add_section(const Document& document, const Section& section, Files& files) {
  std::string text = "\\section{" + latex_text(section.title) + "}\n\n";
  const auto add = [&](const std::string& name, std::string source) {
    files[name + ".tex"] = std::move(source);
    if (name != headline_name(document)) text += "\\input{" + name + "}\n";
  };
  for (const Block& block : section.blocks) {
    for (const Span& paragraph : block.paragraphs) text += latex_spans({paragraph}) + "\n\n";
    for (const Table& table : block.tables) {
      if (table.is_heat_map) continue;
      const std::string name = section.id + "-" + table.id;
      add(name, latex_table(table, name, section.title));
    }
    for (Plot plot : block.plots) {
      std::erase_if(plot.traces, [&](const Trace& trace) {
        return trace.series && !block.features(*trace.series);
      });
      const std::string name = section.id + "-" + plot.id;
      auto [source, data] = latex_figure(document, std::move(plot), name, section.title);
      files[name + ".dat"] = std::move(data);
      add(name, std::move(source));
    }
  }
  return text + "\\clearpage\n\n";
}

// Algorithms that share a source share its entry.
std::string add_credits(const Document& document, std::string& bibliography) {
  std::map<std::string, std::string> keys;
  std::string text = "\\begin{itemize}\n";
  for (const auto* credits : {&document.data, &document.algorithms}) {
    for (const Credit& credit : *credits) {
      text += fmt::format("  \\item \\textbf{{{}}}: {}", latex_text(credit.subject),
                          latex_text(credit.about));
      if (!credit.citation.empty()) {
        const auto [key, is_new] = keys.try_emplace(credit.citation, bibtex_key(credit));
        if (is_new) bibliography += bibtex_entry(credit);
        text += "~\\cite{" + key->second + "}";
      }
      text += '\n';
    }
  }
  return text + "\\end{itemize}\n";
}

}  // namespace

Files render_latex(const results::Results& results) {
  const results::MarkedResults marked(results);
  const Document document = make_document(*marked);
  Files files{{"kafbench.sty", std::string(embedded::latex_style()) + latex_series(document)}};
  std::string body;
  for (const std::string& paragraph : document.description) body += latex_text(paragraph) + "\n\n";
  for (const auto& finding : document.findings) body += latex_spans(finding) + "\n\n";
  body += "\\input{" + headline_name(document) + "}\n\n";
  for (const Section& section : document.sections) body += add_section(document, section, files);
  body += "\\section{How this was run}\n\n";
  for (const Recipe& recipe : document.recipes) {
    body += latex_text(recipe.circumstances) + "\n\n";
    for (const std::string& command : recipe.commands)
      body += "\\texttt{" + latex_text(command) + "}\n\n";
  }
  std::string& bibliography = files["references.bib"];
  body += add_credits(document, bibliography);
  if (!bibliography.empty()) body += "\n\\bibliographystyle{plain}\n\\bibliography{references}\n";
  files["report.tex"] = fmt::format(fmt::runtime(embedded::latex_report()),
                                    latex_text(document.title), latex_text(document.date), body);
  return files;
}

}  // namespace kafbench::reports
