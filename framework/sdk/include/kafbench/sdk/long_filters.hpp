#pragma once

// What a filter with hundreds of taps needs. Include this beside <kafbench/sdk.hpp>.

#include <cstddef>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/vectors.hpp>
#include <span>
#include <vector>

namespace kafbench {

struct FilterSums {
  double output;  ///< wᵀu
  double power;   ///< ‖u‖²
};

// In each function the weights w set the length.

/// Both sums, in the time of one.
FilterSums filter_sums(Values w, Input u);
/// add_scaled(w, factor, x) and then filter_sums(w, u), to the last bit, in one pass over w.
FilterSums filter_sums_after(std::span<double> w, double factor, Values x, Input u);

/// Returns Σ|wᵢ|.
double sum_of_sizes(Values w);
/// yᵢ = sgn(xᵢ), which is 0 for 0.
void take_signs(std::span<double> y, Values x);
/// yᵢ = (offset + slope · |wᵢ|) xᵢ.
void weigh_by_sizes(Values w, double offset, double slope, Values x, std::span<double> y);
/// wᵢ −= pull · sgn(wᵢ) / (1 + reweighting · |wᵢ|).
void pull_towards_zero(std::span<double> w, double pull, double reweighting);

/// The latest few inputs. At first they are all 0.
///
/// On a delay line each is the one before with a new value in front. Such an input is stored as
/// that one value, so it takes O(1) time and memory however long it is.
class InputHistory {
 public:
  InputHistory(std::size_t length, std::size_t window);

  /// The input of so many steps before the latest. It lasts until the history next changes.
  [[nodiscard]] Input operator[](std::size_t age) const {
    const std::size_t place = latest_ + age;
    return {numbers_.data() + starts_[place < starts_.size() ? place : place - starts_.size()],
            length_};
  }
  /// Whether u is the latest input with so many new values in front. `steps` is at most the length.
  [[nodiscard]] bool is_followed_by(Input u, std::size_t steps = 1) const;
  /// How many of the latest inputs in a row have come by shift(), as the first zeros are taken to.
  [[nodiscard]] std::size_t shifts() const { return shifts_; }

  /// Adds the latest input again, with this value in front and without its last.
  void shift(double value) {
    ++shifts_;
    numbers_[take_room(1)] = value;
  }
  /// Adds an input that the caller then writes.
  std::span<double> add();
  /// Adds u, by shift() if it can.
  void push(Input u);

  void state(Archive& archive);

 private:
  // Each input lies before the older ones. Returns where the new one starts.
  std::size_t take_room(std::size_t count) {
    if (starts_[latest_] < count) move_to_end();
    const std::size_t start = starts_[latest_] - count;
    latest_ = (latest_ == 0 ? starts_.size() : latest_) - 1;
    return starts_[latest_] = start;
  }
  [[nodiscard]] Values in_use() const;
  void move_to_end();

  std::size_t length_;
  Vector numbers_;
  std::vector<std::size_t> starts_;  // in a ring
  std::size_t latest_ = 0;           // among those
  std::size_t shifts_;
};

}  // namespace kafbench
