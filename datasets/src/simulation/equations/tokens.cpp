#include "tokens.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <datasets/equations.hpp>

namespace kafbench::datasets {
namespace {

// Longer ones first. Some are what a formula has when it is pasted from a paper or from MATLAB.
constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"**", "^"},  {".^", "^"},  {".*", "*"},  {"./", "/"},  {"<=", "<="}, {">=", ">="},
     {"==", "=="}, {"!=", "!="}, {"~=", "!="}, {"&&", "&&"}, {"||", "||"}, {"−", "-"},
     {"–", "-"},   {"×", "*"},   {"·", "*"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="},
     {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},   {"%", "%"},   {"^", "^"},
     {"<", "<"},   {">", ">"},   {"=", "="},   {"(", "("},   {")", ")"},   {"[", "["},
     {"]", "]"},   {",", ","}});

const auto* find_spelling(std::string_view rest) {
  const auto* found = std::ranges::find_if(
      spellings, [&](const auto& spelling) { return rest.starts_with(spelling.first); });
  return found == spellings.end() ? nullptr : found;
}

std::size_t blank_length(std::string_view rest) {
  if (rest.starts_with("\u00a0")) return 2;
  return std::isspace(static_cast<unsigned char>(rest[0])) != 0 ? 1 : 0;
}

// Any letter may be in a name, such as σ.
std::size_t name_length(std::string_view rest) {
  std::size_t length = 0;
  for (; length < rest.size(); ++length) {
    const auto byte = static_cast<unsigned char>(rest[length]);
    const std::string_view from = rest.substr(length);
    const bool is_letter = byte > 127 && find_spelling(from) == nullptr && blank_length(from) == 0;
    if (std::isalnum(byte) == 0 && byte != '_' && !is_letter) break;
  }
  return length;
}

[[noreturn]] void refuse_character(char character, std::size_t at) {
  const char* hint = "";
  if (character == '?' || character == ':') hint = "; for a choice, write if(condition, a, b)";
  if (character == '&' || character == '|') hint = "; write && for and, || for or, abs(x) for |x|";
  if (character == '!' || character == '~') hint = "; write not(condition)";
  if (character == ';') hint = "; make each equation an item of the list";
  if (character == '"' || character == '\'') hint = "; put a column's name in backticks";
  if (std::isprint(static_cast<unsigned char>(character)) == 0)
    throw EquationFault(at, "an equation cannot hold a control character");
  throw EquationFault(at, fmt::format("an equation cannot hold \"{}\"{}", character, hint));
}

// Moves `at` past it.
Token read_token(std::string_view equation, std::size_t& at) {
  using Kind = Token::Kind;
  const std::size_t start = at;
  const std::string_view rest = equation.substr(at);
  if (const auto* spelling = find_spelling(rest)) {
    at += spelling->first.size();
    return {Kind::symbol, std::string(spelling->second), start};
  }
  if (rest[0] == '`') {
    const std::size_t end = rest.find('`', 1);
    if (end == std::string_view::npos) throw EquationFault(at, "this backtick is never closed");
    at += end + 1;
    return {Kind::column, std::string(rest.substr(1, end - 1)), start};
  }
  if (std::isdigit(static_cast<unsigned char>(rest[0])) != 0 || rest[0] == '.') {
    double value = 0;
    const auto [end, error] = fast_float::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (end == rest.data()) refuse_character(rest[0], at);
    if (error != std::errc() || !std::isfinite(value))
      throw EquationFault(at, "this number is out of range");
    at += end - rest.data();
    return {Kind::number, std::string(rest.data(), end), start, value};
  }
  const std::string name(rest.substr(0, name_length(rest)));
  if (name.empty()) refuse_character(rest[0], at);
  at += name.size();
  if (name == "and" || name == "or") return {Kind::symbol, name == "and" ? "&&" : "||", start};
  return {Kind::name, name, start};
}

}  // namespace

std::vector<Token> read_tokens(std::string_view equation) {
  std::vector<Token> tokens;
  for (std::size_t at = 0; at < equation.size();) {
    const std::size_t blank = blank_length(equation.substr(at));
    at += blank;
    if (blank == 0) tokens.push_back(read_token(equation, at));
  }
  tokens.push_back({Token::Kind::end, "", equation.size()});
  return tokens;
}

bool chains_powers(const Equation& equation) {
  std::vector<bool> is_in_power{false};  // for each open bracket
  bool follows_operator = false;
  for (const Token& token : read_tokens(equation.text)) {
    const bool is_sign = follows_operator && (token.is("-") || token.is("+"));
    const bool closes = token.is(")") || token.is("]");
    follows_operator = token.kind == Token::Kind::symbol && !closes;
    if (token.is("^") && is_in_power.back()) return true;
    if (token.is("(") || token.is("[")) {
      is_in_power.push_back(false);
    } else if (closes && is_in_power.size() > 1) {
      is_in_power.pop_back();
    } else if (follows_operator && !is_sign) {
      is_in_power.back() = token.is("^");
    }
  }
  return false;
}

}  // namespace kafbench::datasets
