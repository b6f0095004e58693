// Builds a rule from the inside out. Each part is computed as seldom as it can be: a fixed one at
// once, and one that holds for a run at its start.
#pragma once

#include "rule.hpp"

namespace kafbench::datasets {

/// A part of an equation, as a formula's text. A complex one is in two slots, and its text is that
/// of its real part.
struct Piece {
  std::string text;
  Pace pace = Pace::fixed;
  std::optional<std::size_t> slot;       ///< set if the text is that slot's name alone
  std::optional<std::size_t> imaginary;  ///< the slot of that part

  [[nodiscard]] bool is_complex() const { return imaginary.has_value(); }
  [[nodiscard]] Piece real_part() const { return {text, pace, slot}; }
};

class Assembler {
 public:
  /// The first slot holds n.
  Assembler(Slots& slots, Rule& rule) : slots_(slots), rule_(rule), at_once_(slots) {}

  static Piece in_slot(std::size_t slot, Pace pace);
  Piece number(double value);
  /// A column's value, or its variance.
  Piece read(Use use);
  /// Throws EquationFault if its arguments are fixed and the law refuses them.
  Piece draw(const Law& law, std::vector<Piece> arguments, Pace pace, std::size_t at);
  Piece look_up(std::shared_ptr<const NamedList> list, Piece index, std::size_t at);

  /// The complex number that has these two real pieces for its parts.
  Piece pair(Piece real, Piece imaginary);
  /// 0 for a real piece.
  Piece imaginary_part(const Piece& piece);
  /// Either argument may be real.
  Piece compute(const ComplexFunction& function, Piece a, Piece b);

  /// The parts, which are real, with `between[i]` before part i, and the last of `between` after
  /// them all.
  Piece join(std::vector<Piece> parts, const std::vector<std::string>& between);
  /// The same as an operand, so in a slot or in brackets.
  Piece enclose(Piece piece);
  /// The same in a slot.
  Piece settle(Piece piece);
  /// Of a fixed piece.
  double value_of(const Piece& piece);

  /// Makes it the rule's result.
  void finish(Piece whole);

 private:
  Piece new_slot(Pace pace);
  double* address(const Piece& settled);
  Pace common_pace(std::span<Piece> parts);
  void note_clock(Piece& piece);
  std::vector<Step>& steps_at(Pace pace);

  Slots& slots_;
  Rule& rule_;
  Formula at_once_;
  std::size_t draws_ = 0;
};

}  // namespace kafbench::datasets
