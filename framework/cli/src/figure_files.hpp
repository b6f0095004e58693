#pragma once

#include <results/results.hpp>

namespace kafbench::cli {

/// The name and the content of a file for each figure. The format is svg, png or pdf. A browser
/// draws them, by the page's own scripts. Throws as Browser does.
std::vector<std::pair<std::string, std::string>> figure_files(const results::Results& results,
                                                              const std::string& format);

}  // namespace kafbench::cli
