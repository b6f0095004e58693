#pragma once

namespace kafbench::datasets {

/// A running mean and variance, by Welford's method, which a large mean does not spoil.
class Moments {
 public:
  void add(double value) {
    count_ += 1;
    const double change = value - mean_;
    mean_ += change / count_;
    squares_ += change * (value - mean_);
  }

  /// All the values of another, by the rule of Chan, Golub and LeVeque.
  void add(const Moments& other) {
    if (other.count_ == 0) return;
    const double change = other.mean_ - mean_;
    const double share = other.count_ / (count_ + other.count_);
    squares_ += other.squares_ + change * change * count_ * share;
    mean_ += change * share;
    count_ += other.count_;
  }
  [[nodiscard]] double mean() const { return mean_; }
  /// The mean squared deviation.
  [[nodiscard]] double variance() const { return count_ > 0 ? squares_ / count_ : 0; }

 private:
  double count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

}  // namespace kafbench::datasets
