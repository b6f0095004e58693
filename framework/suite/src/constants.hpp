// A constant of equations and formulas, as a suite writes it and as its results keep it.
#pragma once

#include <datasets/equations.hpp>
#include <results/named_values.hpp>
#include <settings/node.hpp>

namespace kafbench::suite {

/// Whether each of its items is a number, or a text such as "1-2j".
bool is_constant(const settings::Node& node);

/// Throws settings::SettingError unless it is one, with at least one item.
datasets::Constant read_constant(const settings::Node& node);

/// A complex one is text, such as "1-2j" or "[1-2j, 0.5+0j]", with all its digits.
results::Value value_of_constant(const datasets::Constant& constant);
/// The reverse. Empty for a truth value, or any other text.
std::optional<datasets::Constant> constant_of_value(const results::Value& value);

}  // namespace kafbench::suite
