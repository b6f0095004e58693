// Writes the first half of a suite for a file that comes without one.
#pragma once

#include <datasets/source.hpp>

namespace kafbench::suite {

struct ComparisonRequest {
  std::string file;  ///< as the suite should name it
  datasets::ReadOptions reading;
  std::string target;
  std::vector<std::string> inputs;  ///< empty for all other columns of numbers
  std::optional<std::size_t> lags;  ///< 0 to have them chosen
  std::optional<std::size_t> horizon;
};

/// The title, dataset and protocol, as TOML. Its description says what was assumed. Throws
/// DataError.
std::string draft_comparison(const ComparisonRequest& request, const datasets::Source& source);

}  // namespace kafbench::suite
