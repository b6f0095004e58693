#include <kainjow/mustache.hpp>
#include <nlohmann/json.hpp>
#include <reports/html.hpp>

#include "embedded.hpp"
#include "page_data.hpp"

namespace kafbench::reports {
namespace {

using Data = kainjow::mustache::data;

// Empty text becomes false, so that a section can ask whether there is any.
Data to_mustache(const nlohmann::json& json) {
  if (json.is_array()) {
    Data list(Data::type::list);
    for (const auto& item : json) list.push_back(to_mustache(item));
    return list;
  }
  if (json.is_object()) {
    Data object;
    for (const auto& item : json.items()) object.set(item.key(), to_mustache(item.value()));
    return object;
  }
  if (json.is_boolean()) return {json.get<bool>()};
  if (json.is_number()) return {json.dump()};
  const std::string text = json.is_null() ? "" : json.get<std::string>();
  return text.empty() ? Data(false) : Data(text);
}

// Without a "<", nothing in the data can end the element that holds it.
std::string script_safe(const nlohmann::json& json) {
  std::string safe;
  for (const char c : json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
    safe += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  }
  return safe;
}

// The maps are not shipped, so a browser should not look for them.
std::string without_source_map(std::string_view script) {
  return std::string(script.substr(0, script.rfind("//# sourceMappingURL=")));
}

}  // namespace

std::string render_html(const results::Results& results) {
  Data fields = to_mustache(template_fields(results));
  fields.set("chart_data", script_safe(chart_data(results)));
  fields.set("style", std::string(embedded::style()));
  fields.set("vega_licence", std::string(embedded::vega_licence()));
  Data scripts(Data::type::list);
  for (const auto script :
       {embedded::vega, embedded::vega_lite, embedded::vega_embed, embedded::theme,
        embedded::charts, embedded::diagnostics, embedded::draw}) {
    scripts.push_back(without_source_map(script()));
  }
  fields.set("scripts", scripts);

  kainjow::mustache::mustache page{std::string(embedded::page())};
  std::string html = page.render(fields);
  if (!page.is_valid()) throw std::logic_error("the report's template: " + page.error_message());
  return html;
}

}  // namespace kafbench::reports
