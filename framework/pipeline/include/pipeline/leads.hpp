// A range of horizons, as a suite and the command line write it.
#pragma once

#include <charconv>
#include <optional>
#include <string>

namespace kafbench::pipeline {

struct LeadRange {
  static constexpr std::size_t most_leads = 1000;
  /// Tuning runs a draw at no more than so many of them, spread evenly.
  static constexpr std::size_t most_in_a_draw = 5;
  static constexpr std::size_t longest = 10000;

  std::size_t first = 0;
  std::size_t last = 0;
};

/// Empty unless it is such as "1..24".
inline std::optional<LeadRange> read_lead_range(std::string_view text) {
  const auto read = [](std::string_view digits, std::size_t& number) {
    const auto [end, fault] = std::from_chars(digits.begin(), digits.end(), number);
    return fault == std::errc() && end == digits.end();
  };
  LeadRange range;
  const std::size_t dots = text.find("..");
  const bool is_one = dots != std::string_view::npos && read(text.substr(0, dots), range.first) &&
                      read(text.substr(dots + 2), range.last) && range.first >= 1 &&
                      range.last - range.first < LeadRange::most_leads &&
                      range.first <= range.last && range.last <= LeadRange::longest;
  return is_one ? std::optional(range) : std::nullopt;
}

/// For a message.
inline std::string describe_lead_ranges() {
  return "a range such as \"1..24\", from 1 on and of up to " +
         std::to_string(LeadRange::most_leads) + " leads";
}

}  // namespace kafbench::pipeline
