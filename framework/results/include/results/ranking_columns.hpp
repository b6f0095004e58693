// The columns that a suite may choose for its ranking.
#pragma once

#include <string>
#include <vector>

namespace kafbench::results {

/// Each is called as in summary.csv, where that has it. Every measure is one too.
std::vector<std::string> ranking_columns();

/// The one of those that a name stands for, such as "time" for ns_per_sample; or else that name.
std::string ranking_column(const std::string& name);

}  // namespace kafbench::results
