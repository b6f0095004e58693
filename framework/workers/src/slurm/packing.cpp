#include "packing.hpp"

#include <algorithm>
#include <numeric>

namespace kafbench::workers {

std::vector<std::size_t> cut_into_packs(std::span<const double> seconds, std::size_t tasks,
                                        std::optional<host::Seconds> time_limit) {
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  double length = std::clamp(total / static_cast<double>(tasks), 10.0, 600.0);
  if (time_limit) length = std::min(length, time_limit->count() / 4);
  std::vector<std::size_t> ends;
  double filled = 0;
  for (std::size_t i = 0; i < seconds.size(); ++i) {
    if (filled > 0 && filled + seconds[i] > length) {
      ends.push_back(i);
      filled = 0;
    }
    filled += seconds[i];
  }
  if (!seconds.empty()) ends.push_back(seconds.size());
  return ends;
}

}  // namespace kafbench::workers
