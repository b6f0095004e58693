#include "projection/atoms.hpp"

#include <algorithm>
#include <cmath>
#include <kafbench/sdk/settings.hpp>
#include <numbers>

namespace kafbench::projection {

Atoms::Atoms(std::size_t dimension, Vector sigmas)
    : sigmas_(std::move(sigmas)), dictionary_(dimension, sigmas_.front()) {
  std::ranges::sort(sigmas_, std::greater());
  sigmas_.erase(std::unique(sigmas_.begin(), sigmas_.end()), sigmas_.end());
  // Gram entries span the ratio of the peaks, which must fit in a double with room to spare.
  if (log_peak(sigmas_.size() - 1) - log_peak(0) > 500) {
    throw Refusal(
        "the widths are too far apart for this many inputs; bring sigmas closer together");
  }
}

double Atoms::log_peak(std::size_t width) const {
  return -static_cast<double>(dictionary_.dimension()) *
         (std::log(2 * std::numbers::pi) / 2 + std::log(sigmas_[width]));
}

void Atoms::add(Input u, std::size_t width) {
  dictionary_.add(u, 0, sigmas_[width]);
  widths_.push_back(width);
}

void Atoms::remove(std::size_t atom) {
  dictionary_.remove(atom);
  erase_at(widths_, atom);
}

}  // namespace kafbench::projection
