#include <cmath>
#include <kafbench/sdk/group_fft.hpp>
#include <numbers>
#include <stdexcept>

#include "routines.hpp"

namespace kafbench {

GroupFft::GroupFft(std::size_t points) : half_(points / 2), work_(2 * points * signals) {
  if (points == 0 || points % 2 != 0) throw std::invalid_argument("an FFT needs an even length");
  std::size_t rest = half_;
  for (; rest % 4 == 0; rest /= 4) radices_.push_back(4);
  for (std::size_t prime = 2; rest > 1; ++prime) {
    for (; rest % prime == 0; rest /= prime) radices_.push_back(prime);
  }
  for (std::size_t n = 0; n < points; ++n) {
    const double angle = -std::numbers::pi * static_cast<double>(n) / static_cast<double>(half_);
    turns_.insert(turns_.end(), {std::cos(angle), std::sin(angle)});
  }
}

void GroupFft::forward(Values x, std::span<double> real, std::span<double> imaginary) const {
  routines().forward_fft({half_, radices_.data(), radices_.size(), turns_.data(), work_.data()},
                         x.data(), real.data(), imaginary.data());
}

void GroupFft::inverse(Values real, Values imaginary, std::span<double> x) const {
  routines().inverse_fft({half_, radices_.data(), radices_.size(), turns_.data(), work_.data()},
                         real.data(), imaginary.data(), x.data());
}

}  // namespace kafbench
