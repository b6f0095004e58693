#include "operations.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kafbench::datasets {
namespace {

// The order of operations is muParser's, so that a complex operand changes no grouping.
enum class Binding { either, both, comparison, sum, product, power };

Binding binding_of(const Token& symbol) {
  if (symbol.is("||")) return Binding::either;
  if (symbol.is("&&")) return Binding::both;
  if (symbol.is("+") || symbol.is("-")) return Binding::sum;
  if (symbol.is("*") || symbol.is("/") || symbol.is("%")) return Binding::product;
  return symbol.is("^") ? Binding::power : Binding::comparison;
}

// An expression that has a complex operand, one operation at a time.
class Grouping {
 public:
  Grouping(Assembler& assembler, std::vector<Operand> operands)
      : assembler_(assembler), operands_(std::move(operands)) {}

  // The operands from here on, as far as they are joined by operators that bind at least so
  // tightly.
  Piece group(Binding least) {
    if (least == Binding::power) return signed_power();
    const auto tighter = static_cast<Binding>(static_cast<int>(least) + 1);
    Piece left = group(tighter);
    while (const Token* symbol = next_operator(least)) left = apply(*symbol, left, group(tighter));
    return left;
  }

 private:
  [[nodiscard]] const Token* next_operator(Binding binding) const {
    const Token* symbol = next_ < operands_.size() ? operands_[next_].before : nullptr;
    return symbol != nullptr && binding_of(*symbol) == binding ? symbol : nullptr;
  }

  // Powers group to the right, and -a^b is -(a^b).
  Piece signed_power() {
    const Operand& base = operands_[next_++];
    Piece value = base.piece;
    if (const Token* symbol = next_operator(Binding::power))
      value = apply(*symbol, value, signed_power());
    if (!base.is_negated) return value;
    if (!value.is_complex()) return assembler_.enclose(assembler_.join({value}, {"-", ""}));
    return assembler_.compute(*find_complex_function("-"), assembler_.number(0), value);
  }

  Piece apply(const Token& symbol, const Piece& a, const Piece& b) {
    if (!a.is_complex() && !b.is_complex())
      return assembler_.enclose(assembler_.join({a, b}, {"", operator_text(symbol.text), ""}));
    const ComplexFunction* function = find_complex_function(symbol.text);
    if (function == nullptr)
      require_real(a.is_complex() ? a : b, symbol, "each side of " + symbol.text);
    return assembler_.compute(*function, a, b);
  }

  Assembler& assembler_;
  std::vector<Operand> operands_;
  std::size_t next_ = 0;
};

Piece real_function(Assembler& assembler, const std::string& name, std::vector<Piece> arguments) {
  std::vector<std::string> between(arguments.size() + 1, ",");
  between.front() = name + '(';
  between.back() = ")";
  return assembler.enclose(assembler.join(std::move(arguments), between));
}

Piece complex_choice(Assembler& assembler, const Piece& condition, const Piece& a, const Piece& b) {
  const Piece test = assembler.settle(condition);
  const Piece real = real_function(assembler, "if", {test, a.real_part(), b.real_part()});
  return assembler.pair(
      real, real_function(assembler, "if",
                          {test, assembler.imaginary_part(a), assembler.imaginary_part(b)}));
}

}  // namespace

void require_real(const Piece& piece, const Token& token, std::string_view what) {
  if (!piece.is_complex()) return;
  throw EquationFault(
      token.at,
      fmt::format("{} must be real, and here it is complex; take its real(…), imag(…) or abs(…)",
                  what));
}

Piece apply_operators(Assembler& assembler, std::vector<Operand> operands) {
  if (std::ranges::any_of(operands, &Piece::is_complex, &Operand::piece))
    return Grouping(assembler, std::move(operands)).group(Binding::either);
  std::vector<Piece> pieces;
  std::vector<std::string> between;
  for (Operand& operand : operands) {
    between.push_back(operand.before != nullptr ? operator_text(operand.before->text) : "");
    if (operand.is_negated) between.back() += '-';
    pieces.push_back(std::move(operand.piece));
  }
  between.emplace_back();
  return assembler.join(std::move(pieces), between);
}

Piece apply_function(Assembler& assembler, const Token& name, std::vector<Piece> arguments) {
  const Piece& first = arguments.front();
  const bool has_complex = std::ranges::any_of(arguments, &Piece::is_complex);
  if (name.text == "real" || (name.text == "conj" && !has_complex)) return first.real_part();
  if (name.text == "imag") return assembler.imaginary_part(first);
  if (name.text == "if" && has_complex) {
    require_real(first, name, "the test of if");
    return complex_choice(assembler, first, arguments[1], arguments[2]);
  }
  const ComplexFunction* function = find_complex_function(name.text);
  if (function != nullptr && (has_complex || name.text == "angle"))
    return assembler.compute(*function, first,
                             arguments.size() > 1 ? arguments[1] : assembler.number(0));
  for (const Piece& argument : arguments)
    require_real(argument, name, "an argument of " + name.text);
  return name.text == "complex" ? assembler.pair(first, arguments[1])
                                : real_function(assembler, name.text, std::move(arguments));
}

}  // namespace kafbench::datasets
