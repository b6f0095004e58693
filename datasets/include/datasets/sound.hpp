#pragma once

#include <string>
#include <vector>

namespace kafbench::datasets {

/// Of equal length. Full scale is ±1.
using Channels = std::vector<std::vector<double>>;

/// The bytes of a WAV file, with 16 or 24 bits. Values beyond full scale are clipped. Throws
/// DataError.
std::string to_wav(const Channels& channels, int sample_rate, int bits);

}  // namespace kafbench::datasets
