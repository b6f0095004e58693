// The power spectral density of a signal, by Welch's method: the mean of the periodograms of
// windowed segments that overlap. P. Welch, IEEE Trans. Audio and Electroacoustics 15(2), 1967.
//
// A canceller's error may lie 60 dB under its target, and an amplifier's distortion as far under
// the band beside it. The side lobes of a Hann window would cover either, so the window is Blackman
// and Harris's of four terms, whose side lobes are 92 dB down. It is narrow in time, so segments
// overlap by three quarters, which gives all samples nearly the same weight.
#pragma once

#include <complex>
#include <memory>
#include <results/results.hpp>

namespace kafbench::results {

class Welch {
 public:
  /// `length` is that of a segment, and a multiple of 4. So many series take turns in the table.
  Welch(std::size_t length, std::size_t series);
  Welch(Welch&&) noexcept;
  ~Welch();

  /// How many segments a stretch of consecutive samples has.
  static std::size_t segments_in(std::size_t samples, std::size_t length);

  /// Takes the value in one row of the table. No segment spans a gap in the rows of a series.
  void add(std::size_t row, std::complex<double> value);

  /// At the frequencies k / length − ½, in cycles a sample, for k from 0. The mean of these is the
  /// signal's mean square; its own mean is not taken off. They are NaN if there was no segment.
  [[nodiscard]] Curve density() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace kafbench::results
