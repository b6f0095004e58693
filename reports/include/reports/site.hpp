#pragma once

#include <results/results.hpp>
#include <string_view>

namespace kafbench::reports {

struct SiteReport {
  std::string folder;  ///< from the site's root; it needs no escaping in an address
  results::Results results;
};

/// Only an index that render_index() wrote has this in it.
inline constexpr std::string_view index_mark = R"(content="kafbench publish")";

/// A path, as an address has it.
std::string address_of(std::string_view path);

/// Where the code of a report's first, second… suite is published, from the report's folder.
std::string code_folder(std::size_t execution);

/// Each report's finding, the standings of any league, and a leaderboard for each set of datasets
/// that can be compared.
std::string render_index(const std::string& title, std::vector<SiteReport> reports);

}  // namespace kafbench::reports
