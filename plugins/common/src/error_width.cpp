#include <algorithm>
#include <cmath>
#include <common/error_width.hpp>
#include <utility>

namespace kafbench {
namespace {

constexpr std::size_t error_memory = 101;
constexpr double deviation_over_median = 1.4826;  // of a Gaussian's size

}  // namespace

Parameter ErrorWidth::parameter() {
  return real("error_width", 0,
              "Errors far beyond this are ignored. 0 takes three times a running robust estimate "
              "of their deviation.")
      .symbol("σₑ")
      .at_least(0);
}

ErrorWidth::ErrorWidth(const Settings& settings) : width_(settings.real("error_width")) {
  recent_.reserve(error_memory);
  sorted_.reserve(error_memory);
}

double ErrorWidth::ratio(double error) {
  const double width = width_ > 0 ? width_ : running_width(error);
  return error == 0 ? 0 : error / width;
}

double ErrorWidth::running_width(double error) {
  const double size = std::isnan(error) ? HUGE_VAL : std::abs(error);
  if (recent_.size() < error_memory) {
    recent_.push_back(size);
  } else {
    sorted_.erase(
        std::ranges::lower_bound(sorted_, std::exchange(recent_[seen_ % error_memory], size)));
  }
  ++seen_;
  sorted_.insert(std::ranges::upper_bound(sorted_, size), size);
  return 3 * deviation_over_median * sorted_[(sorted_.size() - 1) / 2];
}

void ErrorWidth::state(Archive& archive) {
  archive(seen_, recent_);
  sorted_ = recent_;
  std::ranges::sort(sorted_);
}

}  // namespace kafbench
