#include "partitions.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace kafbench {
namespace {

constexpr std::size_t lanes = GroupFft::signals;

}  // namespace

Partitions::Partitions(std::size_t taps, std::size_t block)
    : taps_(taps),
      block_(block),
      fft_(2 * block),
      groups_((count() + lanes - 1) / lanes, Group(block)),
      line_(taps, 1),
      recent_(2 * block),
      head_(std::min(taps, block)),
      tail_(2 * block),
      latest_(bins()),
      tail_spectrum_(bins()),
      moves_(2 * block),
      leaving_(2 * bins()),
      all_weights_(taps) {}

std::size_t Partitions::parts_in(std::size_t group) const {
  return std::min(count() - group * lanes, lanes);
}

void Partitions::set_uncertainty(double value) {
  for (std::size_t p = 0; p < count(); ++p) {
    for (std::size_t k = 0; k < bins(); ++k)
      groups_[p / lanes].uncertainty.at(k, p % lanes) = value;
  }
}

std::size_t Partitions::steps_to(Input u) const {
  for (std::size_t steps = 1; has_started_ && steps <= block_; ++steps) {
    if (steps > 1 && steps >= taps_) break;
    if (line_.is_followed_by(u, steps)) return steps;
  }
  return 0;
}

double Partitions::output(Input u) const {
  for (std::size_t p = 0; !has_all_weights_ && p < count(); ++p) {
    for (std::size_t n = 0; n < std::min(block_, taps_ - p * block_); ++n)
      all_weights_[p * block_ + n] = groups_[p / lanes].weights.at(n, p % lanes);
  }
  has_all_weights_ = true;
  return dot(all_weights_, u);
}

void Partitions::restart_before(Input u) {
  const auto lag = [&](std::size_t l) { return l < taps_ ? u[l] : 0; };
  const std::span<double> before = line_.add();
  for (std::size_t l = 0; l < taps_; ++l) before[l] = lag(l + 1);
  for (std::size_t n = 0; n < block_; ++n) recent_.at(n, signal_lane) = lag(block_ - n);
  has_started_ = true;

  // When the block that begins now is whole, part p will meet the 2B values that end at lag
  // (p − 1)B + 1 of u.
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    std::ranges::fill(moves_.all(), 0);
    for (std::size_t lane = g == 0 ? 1 : 0; lane < parts_in(g); ++lane) {
      for (std::size_t n = 0; n < 2 * block_; ++n)
        moves_.at(n, lane) = lag((g * lanes + lane + 1) * block_ - n);
    }
    Group& group = groups_[g];
    fft_.forward(moves_.all(), group.signal.real.all(), group.signal.imag.all());
    fft_.forward(group.weights.all(), latest_.real.all(), latest_.imag.all());
    add_to_tail(latest_, group.signal);
  }
  finish_tail();
}

void Partitions::transform_block() {
  fft_.forward(recent_.all(), latest_.real.all(), latest_.imag.all());
  for (std::size_t k = 0; k < bins(); ++k) {
    groups_[0].signal.real.at(k, 0) = latest_.real.at(k, signal_lane);
    groups_[0].signal.imag.at(k, 0) = latest_.imag.at(k, signal_lane);
  }
  std::ranges::fill(leaving_, 0);
}

void Partitions::move_weights(std::size_t group, Spectra& spectra) {
  Sheet& weights = groups_[group].weights;
  fft_.inverse(spectra.real.all(), spectra.imag.all(), moves_.all());
  if (group + 1 == groups_.size()) {
    for (std::size_t n = taps_ - (count() - 1) * block_; n < block_; ++n)
      moves_.at(n, parts_in(group) - 1) = 0;
  }
  add_scaled(weights.all().first(block_ * lanes), 1, moves_.all());
  fft_.forward(weights.all(), spectra.real.all(), spectra.imag.all());
  age_signal(group);
  add_to_tail(spectra, groups_[group].signal);
}

// In the next block each part meets what the one before it met in this. X₀ is 0 until it is known.
void Partitions::age_signal(std::size_t group) {
  const std::size_t parts = parts_in(group);
  double* leaving = leaving_.data();
  for (Sheet* sheet : {&groups_[group].signal.real, &groups_[group].signal.imag}) {
    for (double* bin = sheet->all().data(); bin != sheet->all().data() + bins() * lanes;
         bin += lanes) {
      const Lanes old = Lanes::MapAligned(bin);
      bin[0] = std::exchange(*leaving++, old[lanes - 1]);
      Eigen::Array<double, lanes - 1, 1>::Map(bin + 1) = old.head<lanes - 1>();
      if (parts < lanes) bin[parts] = 0;
    }
  }
}

// Σ WₚXₚ, in the first lane.
void Partitions::add_to_tail(const Spectra& weights, const Spectra& signal) {
  const auto& [w_real, w_imag] = weights;
  const auto& [x_real, x_imag] = signal;
  for (std::size_t k = 0; k < bins(); ++k) {
    const double real = (w_real[k] * x_real[k] - w_imag[k] * x_imag[k]).sum();
    const double imag = (w_real[k] * x_imag[k] + w_imag[k] * x_real[k]).sum();
    tail_spectrum_.real.at(k, 0) += real;
    tail_spectrum_.imag.at(k, 0) += imag;
  }
}

void Partitions::finish_tail() {
  fft_.inverse(tail_spectrum_.real.all(), tail_spectrum_.imag.all(), tail_.all());
  for (std::size_t k = 0; k < bins(); ++k)
    tail_spectrum_.real.at(k, 0) = tail_spectrum_.imag.at(k, 0) = 0;
}

void Partitions::copy_head() {
  for (std::size_t n = 0; n < head_.size(); ++n) head_[n] = groups_[0].weights.at(n, 0);
  has_all_weights_ = false;
}

void Partitions::start_next_block() {
  finish_tail();
  copy_head();
  for (std::size_t n = 0; n < block_; ++n)
    recent_.at(n, signal_lane) = recent_.at(block_ + n, signal_lane);
  filled_ = 0;
}

// Only the lanes that are in use.
void Partitions::state(Archive& archive) {
  const auto lane_of = [&](Sheet& sheet, std::size_t lane, std::size_t first, std::size_t end) {
    for (std::size_t n = first; n < end; ++n) archive(sheet.at(n, lane));
  };
  for (std::size_t p = 0; p < count(); ++p) {
    Group& group = groups_[p / lanes];
    lane_of(group.weights, p % lanes, 0, block_);
    for (Sheet* sheet : {&group.signal.real, &group.signal.imag, &group.uncertainty})
      lane_of(*sheet, p % lanes, 0, bins());
  }
  lane_of(recent_, signal_lane, 0, 2 * block_);
  lane_of(recent_, error_lane, block_, 2 * block_);
  lane_of(tail_, 0, block_, 2 * block_);
  archive(line_, has_started_, filled_);
  if (filled_ >= block_)
    throw std::runtime_error("its state does not fit this version of the plugin");
  copy_head();
}

}  // namespace kafbench
