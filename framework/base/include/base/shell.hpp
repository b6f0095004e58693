#pragma once

#include <string>
#include <string_view>

namespace kafbench::base {

/// `text` as one word of a POSIX shell, in quotes if it needs them.
inline std::string shell_word(std::string_view text) {
  constexpr std::string_view safe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./:,+";
  if (!text.empty() && text.find_first_not_of(safe) == std::string::npos) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

}  // namespace kafbench::base
