// Numbers and sentences as a reader sees them, on the page and in the terminal.
#pragma once

#include <results/summary.hpp>

namespace kafbench::reports {

// Each of these gives a dash for a number that is missing.

/// With this many significant digits, and an exponent only if it is very large or small.
std::string significant(std::optional<double> value, int digits);
/// A whole number with its thousands grouped.
std::string grouped(std::optional<double> value);
std::string decibels(std::optional<double> value);
/// In ns, µs or ms.
std::string duration(std::optional<double> nanoseconds);
/// Such as "5.1500 ± 0.0230".
std::string with_spread(std::optional<double> value, std::optional<double> spread);

/// As a suite would write it, but rounded to four digits.
std::string value_text(const results::Value& value);

/// What is predicted from what.
std::string describe_task(const results::Dataset& dataset, const results::View& view);
/// How it is scored.
std::string describe_protocol(const results::Dataset& dataset);
/// How parameters were chosen. Empty if none were.
std::string describe_tuning(const results::Dataset& dataset);
/// Whether anything does better than the naive baselines. Empty unless both kinds have a score.
std::string describe_gain(const results::Results& results, const results::Dataset& dataset);

}  // namespace kafbench::reports
