#pragma once

#include <cstdint>
#include <string_view>

namespace kafbench::datasets {

/// The number that up to eight bytes of a binary file hold.
inline std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    word = word << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return word;
}

}  // namespace kafbench::datasets
