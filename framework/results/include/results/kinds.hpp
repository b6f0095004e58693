// The choices among kinds that suites and results share, and how both files spell them.
#pragma once

#include <array>
#include <cstddef>

namespace kafbench::results {

enum class Status { ok, diverged, failed };
enum class ProtocolKind { online, holdout, five_by_two };
enum class TuningMethod { random, grid };
/// What a claim is about. Less is better.
enum class Measure { rmse, mse_db, mae, ber, msd_db, spread, multiplications, atoms };

constexpr bool is_in_decibels(Measure measure) {
  return measure == Measure::mse_db || measure == Measure::msd_db;
}

/// In the order of the enum.
template <class Kind>
constexpr auto spellings = nullptr;
template <>
inline constexpr std::array spellings<Status>{"ok", "diverged", "failed"};
template <>
inline constexpr std::array spellings<ProtocolKind>{"online", "holdout", "5x2"};
template <>
inline constexpr std::array spellings<TuningMethod>{"random", "grid"};
template <>
inline constexpr std::array spellings<Measure>{"rmse",   "mse_db",          "mae",  "ber", "msd_db",
                                               "spread", "multiplications", "atoms"};

template <class Kind>
concept Spelled = requires {
  spellings<Kind>.size();
};

constexpr const char* to_string(Spelled auto kind) {
  return spellings<decltype(kind)>.at(static_cast<std::size_t>(kind));
}

}  // namespace kafbench::results
