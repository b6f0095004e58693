#include <fmt/format.h>

#include <algorithm>
#include <reports/formats.hpp>
#include <results/calls.hpp>

#include "latex.hpp"
#include "reports_embedded.hpp"

namespace kafbench::reports {
namespace {

using Files = std::map<std::string, std::string>;

// The name of its first suite, as a label can have it.
std::string stem_of(const Document& document) {
  const std::string& file = document.recipes.front().suite_name;
  std::string stem = file.substr(0, file.rfind('.'));
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '_'); }, '-');
  return stem;
}

class Folder {
 public:
  Folder(const Document& document, const std::string& prefix)
      : document_(document), prefix_(prefix.empty() ? "" : prefix + "-") {}

  Files write() && {
    files_["kafbench.sty"] = std::string(embedded::latex_style()) +
                             std::string(embedded::latex_looks()) + latex_palette();
    std::string body;
    for (const std::string& paragraph : document_.description)
      body += latex_text(paragraph) + "\n\n";
    for (const auto& finding : document_.findings) body += latex_spans(finding) + "\n\n";
    std::string sections;
    for (const Section& section : document_.sections) sections += add_section(section);
    body += headline_ + "\n" + sections + "\\section{How this was run}\n\n";
    for (const Recipe& recipe : document_.recipes) {
      body += latex_text(recipe.circumstances) + "\n\n";
      for (const std::string& command : recipe.commands)
        body += "\\texttt{" + latex_text(command) + "}\n\n";
    }
    body += add_credits();
    files_[prefix_ + "report.tex"] =
        fmt::format(fmt::runtime(embedded::latex_report()), latex_text(document_.title),
                    latex_text(document_.date), body);
    return std::move(files_);
  }

 private:
  [[nodiscard]] FloatName name_for(const Section& section, const std::string& id) const {
    const std::string own = section.id + "-" + id;
    if (!prefix_.empty()) return {prefix_ + own, {prefix_ + own}, section.title};
    return {own, {stem_of(document_) + "-" + own, own}, section.title};
  }

  // Each of these writes a float into a file of its own, and returns the line that inputs that.
  std::string add_table(const Section& section, const Table& table, const std::string& id) {
    const FloatName name = name_for(section, id);
    files_[name.file + ".tex"] = latex_table(document_.legend, table, name);
    return "\\input{" + name.file + "}\n";
  }

  std::string add_figure(const Section& section, const Plot& plot) {
    const FloatName name = name_for(section, plot.id);
    auto [source, data] = latex_figure(document_.legend, plot, name);
    files_[name.file + ".tex"] = std::move(source);
    files_[name.file + ".dat"] = std::move(data);
    return "\\input{" + name.file + "}\n";
  }

  std::string add_section(const Section& section) {
    std::string text = "\\section{" + latex_text(section.title) + "}\n\n";
    for (const Block& block : section.blocks) {
      for (const Span& paragraph : block.paragraphs) text += latex_spans({paragraph}) + "\n\n";
      for (const Table& table : block.tables) {
        for (const Table& shorter : table.abridged) add_table(section, shorter, table.id);
        if (!table.key)
          text += add_table(section, table, table.id + (table.abridged.empty() ? "" : "-full"));
      }
      for (const Plot& plot : block.figures()) {
        const Headline& headline = document_.headline;
        (section.id == headline.section && plot.goes_with(headline.plot) ? headline_ : text) +=
            add_figure(section, plot);
      }
    }
    return text + "\\clearpage\n\n";
  }

  // Algorithms that share a source share its entry.
  std::string add_credits() {
    std::string& bibliography = files_[prefix_ + "references.bib"];
    std::map<std::string, std::string> keys;
    std::string text = "\\begin{itemize}\n";
    for (const auto* credits : {&document_.data, &document_.algorithms}) {
      for (const Credit& credit : *credits) {
        text += fmt::format("  \\item \\textbf{{{}}}: {}", latex_text(credit.subject),
                            latex_text(credit.about));
        if (!credit.citation.empty()) {
          const auto [key, is_new] = keys.try_emplace(credit.citation, bibtex_key(credit, prefix_));
          if (is_new) bibliography += bibtex_entry(credit, key->second);
          text += "~\\cite{" + key->second + "}";
        }
        text += '\n';
      }
    }
    text += "\\end{itemize}\n";
    if (bibliography.empty()) return text;
    return text + "\n\\bibliographystyle{plain}\n\\bibliography{" + prefix_ + "references}\n";
  }

  const Document& document_;
  std::string prefix_;
  std::string headline_;
  Files files_;
};

}  // namespace

Files render_latex(const results::Results& results, const std::string& prefix) {
  const results::MarkedResults marked(results);
  const Document document = make_document(*marked);
  return Folder(document, prefix).write();
}

}  // namespace kafbench::reports
