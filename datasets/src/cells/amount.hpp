// Numbers that are written with a unit, such as 59.4%, $5,941.70 and 9,94 €.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cell.hpp"

namespace kafbench::datasets {

struct Amount {
  Cell cell;  ///< of the number alone, so 59.4 for 59.4%
  std::string_view unit;
};

/// `text` is already trimmed. Empty unless it is a real number with a share's or a currency's sign.
std::optional<Amount> parse_amount(std::string_view text);

}  // namespace kafbench::datasets
