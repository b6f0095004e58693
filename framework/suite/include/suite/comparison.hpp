// Writes the first half of a suite for a file that comes without one.
#pragma once

#include <datasets/source.hpp>
#include <pipeline/choice.hpp>

namespace kafbench::suite {

/// The title, dataset and protocol, as TOML. Its description says what was chosen, and why. `file`
/// is as the suite should name it.
std::string draft_comparison(const std::string& file, const datasets::ReadOptions& reading,
                             const std::string& subject, const pipeline::Choice& choice);

}  // namespace kafbench::suite
