// A long filter in parts of B taps, with the spectra of the signal that each part meets.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <kafbench/sdk/group_fft.hpp>
#include <kafbench/sdk/long_filters.hpp>

namespace kafbench {

/// One number for each of eight parts.
using Lanes = Eigen::Array<double, GroupFft::signals, 1>;

/// Lanes for each point in time, or for each bin, as GroupFft takes them.
class Sheet {
 public:
  explicit Sheet(std::size_t points) : numbers_(points * GroupFft::signals) {}

  [[nodiscard]] auto operator[](std::size_t n) { return Lanes::MapAligned(&at(n, 0)); }
  [[nodiscard]] auto operator[](std::size_t n) const {
    return Lanes::MapAligned(&numbers_[n * GroupFft::signals]);
  }
  [[nodiscard]] double& at(std::size_t n, std::size_t lane) {
    return numbers_[n * GroupFft::signals + lane];
  }
  [[nodiscard]] double at(std::size_t n, std::size_t lane) const {
    return numbers_[n * GroupFft::signals + lane];
  }
  [[nodiscard]] std::span<double> all() { return numbers_; }
  [[nodiscard]] Values all() const { return numbers_; }

 private:
  detail::AlignedVector numbers_;
};

struct Spectra {
  explicit Spectra(std::size_t bins) : real(bins), imag(bins) {}

  /// |X|² in one bin.
  [[nodiscard]] auto power(std::size_t k) const { return real[k].square() + imag[k].square(); }

  Sheet real;
  Sheet imag;
};

/// Eight consecutive parts. Any beyond the filter's end are 0 throughout.
struct Group {
  explicit Group(std::size_t block)
      : weights(2 * block), signal(block + 1), uncertainty(block + 1) {}

  Sheet weights;      ///< wₚ, and then B zeros
  Spectra signal;     ///< Xₚ
  Sheet uncertainty;  ///< Pₚ
};

/// The output is wᵀu, with no delay. Only the first part needs values of the block that is under
/// way, so only that is summed in time. What the others will add is worked out by FFT as the block
/// begins.
class Partitions {
 public:
  Partitions(std::size_t taps, std::size_t block);

  [[nodiscard]] std::size_t block() const { return block_; }
  [[nodiscard]] std::size_t bins() const { return block_ + 1; }
  [[nodiscard]] std::size_t count() const { return (taps_ + block_ - 1) / block_; }
  [[nodiscard]] std::span<Group> groups() { return groups_; }
  /// Sets Pₚ in every bin of every part.
  void set_uncertainty(double value);

  /// By how many values the signal has moved on from the latest input to u. It is 0 if u does not
  /// go on from there within a block.
  [[nodiscard]] std::size_t steps_to(Input u) const;
  [[nodiscard]] bool is_next(Input u) const { return has_started_ && line_.is_followed_by(u); }
  /// wᵀu for such a next input, and for any.
  [[nodiscard]] double next_output(Input u) const {
    return dot(head_, u) + tail_.at(block_ + filled_, 0);
  }
  [[nodiscard]] double output(Input u) const;

  /// The signal's next value, and the error that goes with it. The block must not be whole.
  void take(double value, double error) {
    line_.shift(value);
    recent_.at(block_ + filled_, signal_lane) = value;
    recent_.at(block_ + filled_, error_lane) = error;
    ++filled_;
  }
  [[nodiscard]] std::size_t filled() const { return filled_; }
  /// Between blocks: the signal has been the lags of u, and 0 before those.
  void restart_before(Input u);

  // The end of a block takes these in order.

  /// Finds X₀ and E.
  void transform_block();
  [[nodiscard]] std::complex<double> error(std::size_t k) const {
    return {latest_.real.at(k, error_lane), latest_.imag.at(k, error_lane)};
  }
  /// For each group in turn: its weights gain the first B values of the inverse FFT of `spectra`,
  /// which then becomes their own FFT, Wₚ.
  void move_weights(std::size_t group, Spectra& spectra);
  void start_next_block();

  void state(Archive& archive);

 private:
  static constexpr std::size_t signal_lane = 0;
  static constexpr std::size_t error_lane = 1;

  [[nodiscard]] std::size_t parts_in(std::size_t group) const;
  void age_signal(std::size_t group);
  void add_to_tail(const Spectra& weights, const Spectra& signal);
  void finish_tail();
  void copy_head();

  std::size_t taps_;
  std::size_t block_;
  GroupFft fft_;
  std::vector<Group> groups_;
  InputHistory line_;
  bool has_started_ = false;
  Sheet recent_;  // the last 2B values of the signal; and B zeros, and then the block's errors
  std::size_t filled_ = 0;
  detail::AlignedVector head_;  // w₀
  Sheet tail_;                  // the second half of its first lane is what the other parts add

  // Room to work in.
  Spectra latest_;  // of recent_
  Spectra tail_spectrum_;
  Sheet moves_;
  Vector
      leaving_;  // the Xₚ that goes from one group to the next: a real part, and an imaginary one
  mutable detail::AlignedVector all_weights_;
  mutable bool has_all_weights_ = true;
};

}  // namespace kafbench
