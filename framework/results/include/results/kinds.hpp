// The choices among kinds that suites and results share, and how both files spell them.
#pragma once

#include <array>
#include <base/fields.hpp>

namespace kafbench {
namespace results {

using base::to_string;

enum class Status { ok, diverged, failed };
enum class ProtocolKind { online, holdout, five_by_two };
enum class TuningMethod { random, grid };
/// How a call did in the test for peeking.
enum class Peeking { passed, failed, untested };
enum class Dash { solid, dashed, dotted, dash_dotted };
/// What a reference's line is a theory of.
enum class Theorised { mse, msd, ber, ser };

}  // namespace results

template <>
inline constexpr std::array base::spellings<results::Status>{"ok", "diverged", "failed"};
template <>
inline constexpr std::array base::spellings<results::ProtocolKind>{"online", "holdout", "5x2"};
template <>
inline constexpr std::array base::spellings<results::TuningMethod>{"random", "grid"};
template <>
inline constexpr std::array base::spellings<results::Peeking>{"passed", "failed", "untested"};
template <>
inline constexpr std::array base::spellings<results::Dash>{"solid", "dashed", "dotted",
                                                           "dash-dotted"};
template <>
inline constexpr std::array base::spellings<results::Theorised>{"mse", "msd", "ber", "ser"};

}  // namespace kafbench
