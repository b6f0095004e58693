// The words of dates, in other scripts and for zones.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// In lower-case ASCII, so that "2024年3月8日 下午3时05分" becomes "2024 3 8   pm 3:05:". A zone's
/// name becomes "zone". Empty if anything in another script is not understood.
std::optional<std::string> in_plain_words(std::string_view text);

}  // namespace kafbench::datasets
