// The part of the template language Mustache that the pages use; see mustache(5). No C++ library
// for it is in both Debian and conda-forge.
//
//     {{name}}                 the value, escaped for HTML; {{.}} is the section's own value
//     {{{name}}}               the value as it is
//     {{#name}} … {{/name}}    once for each item of a list, or once for any other true value
//     {{^name}} … {{/name}}    once if the value is false
//     {{>name}}                another template, with the same values
//
// A name is looked up in the innermost section first. False are false, null, empty text, an empty
// list and a name that is missing.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace kafbench::reports {

using Partials = std::map<std::string_view, std::string_view>;

/// Tags inside the values are only text. Throws std::logic_error if the template is malformed.
std::string render_mustache(std::string_view text, const nlohmann::json& values,
                            const Partials& partials = {});

}  // namespace kafbench::reports
