#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace kafbench::datasets {

/// A fault at one place of an equation. The message is the cause alone.
class EquationFault : public std::runtime_error {
 public:
  EquationFault(std::size_t at, const std::string& cause) : std::runtime_error(cause), at_(at) {}

  /// In bytes.
  [[nodiscard]] std::size_t at() const { return at_; }

 private:
  std::size_t at_;
};

struct Token {
  /// A `column` is a name in backticks, which may hold anything.
  enum class Kind { number, name, column, symbol, end };

  Kind kind;
  std::string text;  ///< a symbol has its plain spelling, such as "^" for "**"
  std::size_t at;
  double value = 0;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
};

/// The last is an `end`. Throws EquationFault.
std::vector<Token> read_tokens(std::string_view equation);

}  // namespace kafbench::datasets
