// The arithmetic of an equation, which muParser compiles and evaluates.
#pragma once

#include <deque>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>

namespace mu {
class ParserBase;
}

namespace kafbench::datasets {

/// The numbers that formulas read. They never move.
using Slots = std::deque<double>;

/// What some slots hold in each of several consecutive rows. The others hold the same in all.
using SlotRows = std::unordered_map<const double*, const double*>;

/// Reads nothing but slots, which its text calls v0, v1 and so on. So muParser never sees a user's
/// names or numbers, nor anything that could assign.
class Formula {
 public:
  explicit Formula(Slots& slots);
  Formula(const Formula&) = delete;
  Formula& operator=(const Formula&) = delete;
  ~Formula();

  /// Throws std::invalid_argument if muParser refuses it.
  void compile(const std::string& text);
  [[nodiscard]] double evaluate() const;
  /// The same for several rows, which spreads the cost of following muParser's byte code.
  void evaluate(const SlotRows& rows, std::span<double> results) const;

 private:
  std::unique_ptr<mu::ParserBase> parser_;
};

struct Function {
  std::string_view name;
  std::size_t arguments;  ///< 0 for two or more
};
std::span<const Function> functions();

/// A binary operator as a formula's text has it. Empty for any other symbol.
std::string operator_text(std::string_view symbol);

}  // namespace kafbench::datasets
