// The algorithms of another TOML file, which --with adds to a suite.
#pragma once

#include "sections.hpp"

namespace kafbench::suite {

/// Each [[algorithm]] of the file, fitted to these datasets. The file may be a whole suite. Then
/// what an algorithm says of that suite's datasets does not hold here, and its label may be taken.
std::vector<Node> borrow_algorithms(const Newcomer& file, const std::vector<Draft>& drafts);

/// One as TOML, for a suite in the folder `to`. Its paths start from the folder `from`.
std::string write_algorithm(const Node& algorithm, const std::filesystem::path& from,
                            const std::filesystem::path& to);

}  // namespace kafbench::suite
