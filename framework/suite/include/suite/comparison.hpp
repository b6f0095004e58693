// Writes the first half of a suite for a file that comes without one.
#pragma once

#include <choice/choice.hpp>
#include <datasets/source.hpp>

namespace kafbench::suite {

/// The title, dataset and protocol, as TOML. Its description says what was chosen, and why. The
/// files are as the suite should name them. `test_file` and `measure` may be empty.
std::string draft_comparison(const std::string& file, const std::string& test_file,
                             const datasets::ReadOptions& reading, const std::string& subject,
                             const choice::Choice& choice, const std::string& measure);

}  // namespace kafbench::suite
