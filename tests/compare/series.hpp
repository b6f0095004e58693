// Made-up tables in time.
#pragma once

#include <datasets/dates.hpp>

namespace kafbench::test {

/// So many days or hours after the start of 2024, which was a Monday.
inline std::string day_text(std::size_t n) {
  return datasets::format_time(1704067200 + 86400 * static_cast<double>(n), false);
}
inline std::string hour_text(std::size_t n) {
  return datasets::format_time(1704067200 + 3600 * static_cast<double>(n), true);
}

}  // namespace kafbench::test
