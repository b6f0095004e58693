#include <algorithm>
#include <cstring>
#include <kafbench/sdk/long_filters.hpp>
#include <stdexcept>

#include "routines.hpp"

namespace kafbench {

FilterSums filter_sums(Values w, Input u) {
  const auto [output, power] = routines().filter_sums(w.data(), u.data(), w.size());
  return {output, power};
}

FilterSums filter_sums_after(std::span<double> w, double factor, Values x, Input u) {
  const auto [output, power] =
      routines().filter_sums_after(w.data(), factor, x.data(), u.data(), w.size());
  return {output, power};
}

double sum_of_sizes(Values w) { return routines().sum_of_sizes(w.data(), w.size()); }

void take_signs(std::span<double> y, Values x) {
  routines().take_signs(y.data(), x.data(), y.size());
}

void weigh_by_sizes(Values w, double offset, double slope, Values x, std::span<double> y) {
  routines().weigh_by_sizes(w.data(), offset, slope, x.data(), y.data(), w.size());
}

void pull_towards_zero(std::span<double> w, double pull, double reweighting) {
  routines().pull_towards_zero(w.data(), pull, reweighting, w.size());
}

// A short window has room from the start for inputs that share nothing. A long one grows if it
// must.
InputHistory::InputHistory(std::size_t length, std::size_t window)
    : length_(length),
      numbers_(2 * ((std::min<std::size_t>(window, 8) + 1) * length + window) + 256),
      starts_(window, numbers_.size() - length),
      shifts_(window) {}

bool InputHistory::is_followed_by(Input u, std::size_t steps) const {
  return std::memcmp(u.data() + steps, (*this)[0].data(), (length_ - steps) * sizeof(double)) == 0;
}

std::span<double> InputHistory::add() {
  shifts_ = 0;
  const std::size_t start = take_room(length_);
  return {numbers_.data() + start, length_};
}

void InputHistory::push(Input u) {
  if (is_followed_by(u)) return shift(u[0]);
  std::copy_n(u.data(), length_, add().data());
}

Values InputHistory::in_use() const {
  return {(*this)[0].data(), (*this)[starts_.size() - 1].data() + length_};
}

void InputHistory::move_to_end() {
  const std::size_t used = in_use().size();
  const std::size_t from = starts_[latest_];
  if (numbers_.size() < 2 * (used + length_)) numbers_.resize(3 * (used + length_));
  const std::size_t to = numbers_.size() - used;
  std::memmove(&numbers_[to], &numbers_[from], used * sizeof(double));
  for (std::size_t& start : starts_) start += to - from;
}

// The numbers that are in use, and how far into those each input starts.
void InputHistory::state(Archive& archive) {
  Vector used(in_use().begin(), in_use().end());
  std::vector<std::size_t> offsets;
  for (std::size_t age = 0; age < starts_.size(); ++age)
    offsets.push_back((*this)[age].data() - (*this)[0].data());
  archive(shifts_, used, offsets);
  if (!archive.loading()) return;
  if (offsets.size() != starts_.size() || !std::ranges::is_sorted(offsets) || offsets[0] != 0 ||
      used.size() < length_ || offsets.back() != used.size() - length_)
    throw std::runtime_error("its state does not fit this version of the plugin");
  numbers_.resize(std::max(numbers_.size(), 2 * (used.size() + length_)));
  const std::size_t first = numbers_.size() - used.size();
  std::ranges::copy(used, &numbers_[first]);
  latest_ = 0;
  for (std::size_t age = 0; age < starts_.size(); ++age) starts_[age] = first + offsets[age];
}

}  // namespace kafbench
