#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <reports/notation.hpp>
#include <sstream>

namespace kafbench::reports {
namespace {

// A word of a text, and the size of the number that it is, if it is one.
struct Word {
  std::string text;
  std::string sign;
  double size = 0;
  int digits = 0;  // significant ones; 0 for a word that stays as it is
};

// Empty if the text has other words.
std::vector<Word> numbers_in(const std::string& text) {
  std::vector<Word> words;
  std::istringstream all(text);
  for (std::string next; all >> next;) {
    Word& word = words.emplace_back(Word{next, next.starts_with("−") ? "−" : ""});
    if (next == "±" || next == "to" || next == "–") continue;
    const std::string_view rest = std::string_view(next).substr(word.sign.size());
    const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), word.size);
    if (fault != std::errc() || end != rest.end() || !std::isfinite(word.size)) return {};
    const std::string_view mantissa = rest.substr(0, rest.find('e'));
    const std::string_view digits =
        mantissa.substr(std::min(mantissa.find_first_not_of("0."), mantissa.size()));
    word.digits = static_cast<int>(std::ssize(digits) - std::ranges::count(digits, '.'));
  }
  return words;
}

std::string rewritten(const Word& word, bool with_exponent) {
  if (word.digits == 0 || with_exponent == (word.text.find('e') != std::string::npos))
    return word.text;
  if (with_exponent) return fmt::format("{}{:.{}e}", word.sign, word.size, word.digits - 1);
  const int power = static_cast<int>(std::floor(std::log10(word.size) + 1e-12));
  return fmt::format("{}{:.{}f}", word.sign, word.size, std::max(word.digits - 1 - power, 0));
}

}  // namespace

void use_one_notation(const std::vector<std::string*>& column) {
  std::vector<std::vector<Word>> texts;
  bool has_exponent = false;
  bool has_plain = false;
  bool needs_exponent = false;
  for (const std::string* text : column) {
    for (const Word& word : texts.emplace_back(numbers_in(*text))) {
      if (word.digits == 0) continue;
      const bool is_plain = word.text.find('e') == std::string::npos;
      (is_plain ? has_plain : has_exponent) = true;
      needs_exponent = needs_exponent || (!is_plain && (word.size < 1e-6 || word.size >= 1e7));
    }
  }
  for (std::size_t i = 0; i < texts.size() && has_exponent && has_plain; ++i) {
    std::vector<std::string> words;
    for (const Word& word : texts[i]) words.push_back(rewritten(word, needs_exponent));
    if (!words.empty()) *column[i] = fmt::to_string(fmt::join(words, " "));
  }
}

}  // namespace kafbench::reports
