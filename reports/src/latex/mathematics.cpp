// A plugin writes its cost as plain text, such as "(L + 2)r + s³, with s the window". It is a
// user's text like any other, so each character is either known here or escaped.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <sstream>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

constexpr std::string_view letter_signs = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::string_view digit_signs = "0123456789";

std::string_view run_of(std::string_view text, std::string_view members) {
  return text.substr(0, text.find_first_not_of(members));
}

bool is_operator(const std::string& word) {
  constexpr std::array all{"+", "-", "−", "·", "×", "*", "/", "=", "^"};
  return std::ranges::count(all, word) > 0;
}

bool is_function(std::string_view name) {
  constexpr std::array all{"log", "ln", "exp", "min", "max"};
  return std::ranges::count(all, name) > 0;
}

// Two letters or more, with no arithmetic on either side and outside any brackets.
bool is_prose(const std::vector<std::string>& words, std::size_t i, int depth) {
  const std::string_view name = run_of(words[i], letter_signs);
  const std::string_view rest = std::string_view(words[i]).substr(name.size());
  if (name.size() < 2 || depth > 0 || is_function(name) || rest != run_of(rest, ",;:."))
    return false;
  const bool is_operand = (i > 0 && is_operator(words[i - 1])) ||
                          (rest.empty() && i + 1 < words.size() && is_operator(words[i + 1]));
  return !is_operand && words.size() > 1;
}

// Letters are a product of symbols, unless they are a word.
std::string name_in_mathematics(std::string_view name) {
  if (is_function(name)) return fmt::format("\\{} ", name);
  return name.size() > 2 ? fmt::format("\\mathrm{{{}}}", name) : std::string(name);
}

std::string sign_in_mathematics(std::string_view sign) {
  static const std::map<std::string_view, std::string_view> signs{
      {"²", "{}^{2}"},  {"³", "{}^{3}"},  {"⁴", "{}^{4}"},  {"−", "-"},
      {"*", "\\cdot "}, {"·", "\\cdot "}, {"×", "\\times "}};
  if (signs.contains(sign)) return std::string(signs.at(sign));
  const bool is_plain = !run_of(sign, "0123456789()+-/=,. ").empty();
  return is_plain ? std::string(sign) : "\\mbox{" + latex_text(sign) + "}";
}

std::string mathematics(std::string_view text) {
  std::string made;
  while (!text.empty()) {
    std::string_view piece = run_of(text, letter_signs);
    if (!piece.empty()) {
      made += name_in_mathematics(piece);
    } else if (const std::size_t sign = text.starts_with("**") ? 2 : 1;
               (sign == 2 || text[0] == '^' || text[0] == '_') && sign < text.size() &&
               std::isalnum(static_cast<unsigned char>(text[sign])) != 0) {
      const std::string_view rest = text.substr(sign);
      const std::string_view script =
          std::max(run_of(rest, digit_signs),
                   text[0] == '_' ? run_of(rest, letter_signs) : rest.substr(0, 1));
      made += fmt::format("{{}}{}{{{}}}", text[0] == '_' ? '_' : '^', name_in_mathematics(script));
      piece = text.substr(0, sign + script.size());
    } else {
      piece = text.substr(0, std::max(std::countl_one(static_cast<unsigned char>(text[0])), 1));
      made += sign_in_mathematics(piece);
    }
    text.remove_prefix(piece.size());
  }
  // The empty group is needed only to keep two scripts, or a first one, from being an error.
  for (auto at = made.find("{}^", 1); at != std::string::npos; at = made.find("{}^", at + 1)) {
    if (made[at - 1] != '}') made.erase(at, 2);
  }
  return made;
}

}  // namespace

std::string latex_formula(std::string_view formula) {
  std::istringstream text{std::string(formula)};
  const std::vector<std::string> words{std::istream_iterator<std::string>(text), {}};
  std::vector<std::string> parts;
  std::string symbols;
  const auto end_symbols = [&] {
    const std::size_t end = symbols.find_last_not_of(",;:. ") + 1;
    if (!symbols.empty())
      parts.push_back((end > 0 ? "$" + mathematics(symbols.substr(0, end)) + "$" : "") +
                      latex_text(symbols.substr(end)));
    symbols.clear();
  };
  int depth = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (is_prose(words, i, depth)) {
      end_symbols();
      parts.push_back(latex_text(words[i]));
      continue;
    }
    symbols += (symbols.empty() ? "" : " ") + words[i];
    depth +=
        static_cast<int>(std::ranges::count(words[i], '(') - std::ranges::count(words[i], ')'));
    if (depth == 0 && (words[i].ends_with(',') || words[i].ends_with(';'))) end_symbols();
  }
  end_symbols();
  return fmt::to_string(fmt::join(parts, " "));
}

std::string latex_number(const std::string& text) {
  for (std::size_t e = 1; e + 2 < text.size(); ++e) {
    const std::string_view power = run_of(std::string_view(text).substr(e + 2), digit_signs);
    if (text[e] != 'e' || digit_signs.find(text[e - 1]) == std::string::npos ||
        (text[e + 1] != '-' && text[e + 1] != '+') || power.empty() || power.size() > 3)
      continue;
    return fmt::format(R"({}${{\cdot}}10^{{{}}}${})", latex_text(text.substr(0, e)),
                       std::stoi(text.substr(e + 1)),
                       latex_number(text.substr(e + 2 + power.size())));
  }
  return latex_text(text);
}

}  // namespace kafbench::reports
