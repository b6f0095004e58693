// The user's own code, as publish --with-code adds it to a report.
#pragma once

#include <filesystem>
#include <results/results.hpp>

namespace kafbench::cli {

/// Contents, by their paths from the report's folder.
using CodeFiles = std::map<std::string, std::string>;

/// Reads the files that ran, and has the results name them by their new places. `folder` holds the
/// results. Throws std::invalid_argument if one has changed or gone since.
CodeFiles gather_code(results::Results& results, const std::filesystem::path& folder);

/// Adds each suite, once its local paths have been taken out.
void add_suites(results::Results& results, CodeFiles& files);

/// The files that published results list, from their report's folder.
std::vector<std::string> published_paths(const results::Results& results);

/// Says what a reader needs, and is not given.
void tell_of_omissions(const results::Results& results);

}  // namespace kafbench::cli
