// From an equation's text to its rule. This resolves what muParser has no notion of: names, rows,
// draws and sums. It leaves the order of real operations to muParser.
#pragma once

#include <set>

#include "rule.hpp"

namespace kafbench::datasets {

/// What the equations of one system share while they are translated.
struct Scope {
  const Constants& constants;
  const Table& given;
  std::vector<Rule>& rules;  ///< all have their names and columns
  Slots& slots;
  const std::set<std::size_t>& complex_columns;  ///< those that are known to be, so far
  std::set<std::string> used_constants;
  /// The parts of the constants that are looked up.
  std::map<const std::vector<double>*, std::shared_ptr<const NamedList>> lists;
  std::size_t tokens_read = 0;
};

/// The variable on its left. Throws EquationFault.
std::string read_variable(const std::string& equation);

/// The rules before it have been translated. Throws EquationFault.
void translate(Rule& rule, Scope& scope);

}  // namespace kafbench::datasets
