// CLI11, made to read numbers alike in all its versions.
//
// Its later ones drop the commas from a number, so that --scale 1,5 would be 15, and --lags 1,24
// would be 124. These plain functions come before its templates, and so are chosen in their place.
#pragma once

#include <cerrno>
#include <cstdlib>
#include <string>
#include <utility>

namespace kafbench::cli {

/// Only if all of the text is a number, as C writes it. A signed one that is too large becomes the
/// largest there is, so that a seed of 64 bits passes the check of its range.
template <class Number>
bool read_whole_number(const std::string& text, Number& number) {
  char* end = nullptr;
  bool fits = false;
  if constexpr (std::is_signed_v<Number>) {
    const long long value = std::strtoll(text.c_str(), &end, 0);
    number = static_cast<Number>(value);
    fits = std::in_range<Number>(value);
  } else {
    errno = 0;
    number = std::strtoul(text.c_str(), &end, 0);
    fits = errno == 0 && text.find('-') == std::string::npos;
  }
  return fits && !text.empty() && *end == 0;
}

}  // namespace kafbench::cli

namespace CLI::detail {  // NOLINT(readability-identifier-naming)

inline bool lexical_cast(const std::string& text, double& number) {
  char* end = nullptr;
  number = std::strtod(text.c_str(), &end);
  return !text.empty() && *end == 0;
}
inline bool lexical_cast(const std::string& text, int& number) {
  return kafbench::cli::read_whole_number(text, number);
}
inline bool lexical_cast(const std::string& text, long& number) {
  return kafbench::cli::read_whole_number(text, number);
}
inline bool lexical_cast(const std::string& text, unsigned long& number) {
  return kafbench::cli::read_whole_number(text, number);
}

}  // namespace CLI::detail

#include <CLI/CLI.hpp>

namespace kafbench::cli {

/// Our footers have their own line breaks, which later versions would break again.
void keep_footers_as_written(auto& formatter) {
  if constexpr (requires { formatter.enable_footer_formatting(false); })
    formatter.enable_footer_formatting(false);
}

}  // namespace kafbench::cli
