#pragma once

#include <choice/choice.hpp>

namespace kafbench::choice {

/// The lag, up to `longest`, at which an input's steps agree best with those of a target in these
/// rows. Empty unless that is far beyond chance. Steps, unlike levels, give a sharp peak even for a
/// smooth signal.
std::optional<std::size_t> find_lone_delay(const datasets::Table& table, const Layout& layout,
                                           const Input& input,
                                           std::span<const std::uint32_t> target_rows,
                                           std::size_t longest);

}  // namespace kafbench::choice
