#pragma once

#include <choice/choice.hpp>

namespace kafbench::cli {

/// The tuning and the algorithms of a comparison, as TOML. With `has_skip`, the user has said where
/// the score starts.
std::string field_for(const choice::Choice& choice, bool has_skip);

}  // namespace kafbench::cli
