// Operators and functions, applied to pieces that may be complex. Real pieces become a formula's
// text, and complex ones a step for each operation.
#pragma once

#include "assembler.hpp"

namespace kafbench::datasets {

/// An operand as an expression has it.
struct Operand {
  Piece piece;
  bool is_negated = false;
  const Token* before = nullptr;  ///< the binary operator on its left; null for the first
};

/// The value of an expression. Throws EquationFault for an operator that needs real numbers.
Piece apply_operators(Assembler& assembler, std::vector<Operand> operands);

/// `name` is one that find_function() knows, which takes so many arguments. Throws EquationFault if
/// it needs real ones.
Piece apply_function(Assembler& assembler, const Token& name, std::vector<Piece> arguments);

/// Throws EquationFault at `token` if the piece is complex. `what` is such as "an index".
void require_real(const Piece& piece, const Token& token, std::string_view what);

}  // namespace kafbench::datasets
