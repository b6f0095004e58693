#include <algorithm>
#include <cmath>
#include <common/error_width.hpp>
#include <utility>

namespace kafbench {

RunningMedian::RunningMedian(std::size_t length) : length_(length) {
  recent_.reserve(length);
  sorted_.reserve(length);
}

double RunningMedian::after(double number) {
  if (recent_.size() < length_) {
    recent_.push_back(HUGE_VAL);
    sorted_.push_back(HUGE_VAL);
  }
  replace_in_sorted(sorted_, std::exchange(recent_[seen_ % length_], number), number);
  ++seen_;
  return sorted_[(sorted_.size() - 1) / 2];
}

void RunningMedian::state(Archive& archive) {
  archive(seen_, recent_);
  sorted_ = recent_;
  std::ranges::sort(sorted_);
}

Parameter ErrorWidth::parameter() {
  return real("error_width", 0,
              "Errors far beyond this are ignored. 0 takes three times a running robust estimate "
              "of their deviation.")
      .symbol("σₑ")
      .at_least(0);
}

double ErrorWidth::ratio(double error) {
  constexpr double deviation_over_median = 1.4826;  // of a Gaussian's size
  const double size = std::isnan(error) ? HUGE_VAL : std::abs(error);
  const double width =
      width_ > 0 ? width_
                 : 3 * deviation_over_median * std::max(lasting_.after(size), latest_.after(size));
  return error == 0 ? 0 : error / width;
}

}  // namespace kafbench
