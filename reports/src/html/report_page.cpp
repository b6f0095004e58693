#include <algorithm>
#include <reports/formats.hpp>
#include <reports/site.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>
#include <set>

#include "page.hpp"
#include "reports_embedded.hpp"

namespace kafbench::reports {
namespace {

Json legend_fields(const Document& document, const Block& block) {
  std::set<Series> shown;
  for (const Plot& plot : block.plots) {
    for (const Trace& trace : plot.traces) {
      if (trace.series && trace.has_look()) shown.insert(*trace.series);
    }
  }
  Json keys = Json::array();
  for (const Series series : shown)
    keys.push_back({{"series", series},
                    {"label", document.legend[series].label},
                    {"is_featured", block.features(series)},
                    {"swatch", swatch_fields(document.legend[series])}});
  return keys;
}

// Adds the block's charts to `charts`, into which its fields point.
Json block_fields(const Document& document, const Section& section, const Block& block,
                  Json& charts) {
  const Json legend = legend_fields(document, block);
  const auto further = std::count_if(legend.begin(), legend.end(),
                                     [](const Json& key) { return key["is_featured"] == false; });
  Json fields{{"heading", block.heading},
              {"is_folded", block.is_folded},
              {"further", further > 0 ? std::to_string(further) : ""},
              {"paragraphs", span_fields(block.paragraphs)},
              {"tables", Json::array()},
              {"has_plots", !block.plots.empty()},
              {"side_by_side", block.is_side_by_side},
              {"legend", legend},
              {"has_panels", !block.panels.empty()},
              {"panels_caption", block.panels_caption}};
  for (const Table& table : block.tables)
    fields["tables"].push_back(table_fields(table, &document.legend));
  for (const Plot& plot : block.plots) {
    fields["plots"].push_back(
        {{"chart", plot.id},
         {"owner", section.id},
         {"index", charts.size()},
         {"height", plot.height + 50},
         {"caption", plot.subject.empty() ? plot.caption : plot.subject + ". " + plot.caption}});
    charts.push_back(plot_data(plot, block));
  }
  for (const Panel& panel : block.panels) {
    const char* kind = panel.is_constellation() ? "constellation" : "heat";
    fields["panels"].push_back({{"chart", panel.search != nullptr ? "search" : kind},
                                {"index", charts.size()},
                                {"label", panel.title},
                                {"note", panel.note}});
    charts.push_back(panel_data(panel));
  }
  return fields;
}

// Takes the plot out of its section, unless it is to be in both places.
Json headline_fields(Document& document, Json& charts) {
  const Headline& headline = document.headline;
  Section& section = *std::ranges::find(document.sections, headline.section, &Section::id);
  for (Block& block : section.blocks) {
    const auto is_headline = [&](const Plot& plot) { return plot.goes_with(headline.plot); };
    Block alone{.featured = block.featured};
    std::ranges::copy_if(block.plots, std::back_inserter(alone.plots), is_headline);
    if (alone.plots.empty()) continue;
    if (!headline.table.empty()) {
      const auto table = std::ranges::find(block.tables, headline.table, &Table::id);
      alone.tables = {*table};
      block.tables.erase(table);
    }
    if (headline.title.empty()) {
      std::erase_if(block.plots, is_headline);
    } else {
      for (Plot& plot : alone.plots) plot.id.replace(0, headline.plot.size(), "headline");
      alone.plots[0].caption.insert(0, headline.title + ". ");
    }
    return block_fields(document, section, alone, charts);
  }
  return false;
}

Json credit_fields(const std::vector<Credit>& credits) {
  Json fields = Json::array();
  for (const Credit& credit : credits) {
    fields.push_back({{"subject", credit.subject},
                      {"about", credit.about},
                      {"citation", credit.citation},
                      {"checksum", credit.checksum}});
  }
  return fields;
}

Json code_fields(const Document& document, const Recipe& recipe) {
  const std::string folder = code_folder(&recipe - document.recipes.data());
  Json fields = Json::array();
  for (const std::string& file : recipe.code)
    fields.push_back({{"file", file}, {"address", address_of(folder + "/" + file)}});
  return fields;
}

}  // namespace

std::string_view page_notices() { return embedded::notices(); }

std::string render_html(const results::Results& results, const std::string& home) {
  const results::MarkedResults marked(results);
  Document document = make_document(*marked);
  Json fields{{"title", document.title},
              {"date", document.date},
              {"home", home},
              {"description", document.description},
              {"data", credit_fields(document.data)},
              {"algorithms", credit_fields(document.algorithms)},
              {"notices", page_notices()}};
  // A large field has few findings, and its charts would push the others out of sight.
  const std::size_t above = document.is_large ? document.findings.size() : 1;
  for (std::size_t i = 0; i < document.findings.size(); ++i)
    fields[i < above ? "first_finding" : "findings"].push_back(
        {{"spans", span_fields(document.findings[i])}});
  fields["has_findings"] = document.findings.size() > above;
  Json charts = Json::array();
  fields["headline"] = headline_fields(document, charts);
  for (const Section& section : document.sections) {
    Json blocks = Json::array();
    for (const Block& block : section.blocks) {
      if (!block.tables.empty() || !block.plots.empty() || !block.paragraphs.empty() ||
          !block.panels.empty())
        blocks.push_back(block_fields(document, section, block, charts));
    }
    fields["sections"].push_back({{"id", section.id}, {"name", section.title}, {"blocks", blocks}});
  }
  for (const Recipe& recipe : document.recipes) {
    fields["recipes"].push_back({{"heading", recipe.heading},
                                 {"circumstances", recipe.circumstances},
                                 {"commands", recipe.commands},
                                 {"suite_name", recipe.suite_name},
                                 {"suite_text", recipe.suite_text},
                                 {"has_code", !recipe.code.empty() && !home.empty()},
                                 {"code", code_fields(document, recipe)},
                                 {"needs", listed(recipe.data)}});
  }
  fields["chart_data"] = script_safe({{"series", series_data(document.legend)},
                                      {"charts", charts},
                                      {"isLarge", document.is_large}});
  fields["scripts"] = chart_scripts();
  for (const auto script :
       {embedded::tables, embedded::legends, embedded::readout, embedded::pointer,
        embedded::keyboard, embedded::stretch, embedded::figure, embedded::draw})
    fields["scripts"].push_back(script());
  return fill_template(embedded::report(), std::move(fields));
}

}  // namespace kafbench::reports
