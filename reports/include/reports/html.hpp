#pragma once

#include <results/results.hpp>

namespace kafbench::reports {

/// The whole report: one page that needs no network.
std::string render_html(const results::Results& results);

}  // namespace kafbench::reports
