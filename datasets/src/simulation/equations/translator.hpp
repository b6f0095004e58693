// From an equation's text to its rule. This resolves what muParser has no notion of: names, rows,
// draws and sums. It leaves the order of operations to muParser.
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
  std::set<std::string> used_constants;
  std::map<std::string, std::shared_ptr<const NamedList>> lists;  ///< that are looked up
  std::size_t tokens_read = 0;
};

/// The variable on its left. Throws EquationFault.
std::string read_variable(const std::string& equation);

/// The rules before it have been translated. Throws EquationFault.
void translate(Rule& rule, Scope& scope);

}  // namespace kafbench::datasets
