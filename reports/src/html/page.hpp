// What the report and the site's index share.
#pragma once

#include <nlohmann/json.hpp>

#include "document.hpp"

namespace kafbench::reports {

using Json = nlohmann::json;

/// Fills a template. It may use page/table.mustache as `table`, and the style sheet as `style`.
/// Empty text counts as false, so that a section can ask whether there is any.
std::string fill_template(std::string_view page, Json fields);

/// For page/table.mustache. With a legend, its rows have swatches.
Json table_fields(const Table& table, const Legend* legend = nullptr);
Json span_fields(const std::vector<Span>& spans);
/// For a sample of a series' line.
Json swatch_fields(const Legend::Key& key);
/// As CSS has it.
std::string css_colour(const Look& look);

// For the scripts, whose types page/types.js gives.
Json plot_data(const Plot& plot, const Block& block);
Json panel_data(const Panel& panel);
Json series_data(const Legend& legend);

/// Without a "<", so that nothing in the data can end the element that holds it.
std::string script_safe(const Json& json);
/// The libraries, and our scripts that turn such data into a chart.
std::vector<std::string> chart_scripts();

}  // namespace kafbench::reports
