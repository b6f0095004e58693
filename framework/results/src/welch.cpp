#include <numbers>
#include <results/welch.hpp>
#include <unsupported/Eigen/FFT>

namespace kafbench::results {
namespace {

constexpr std::size_t hops_in_a_segment = 4;

Curve blackman_harris(std::size_t length) {
  Curve window;
  for (std::size_t n = 0; n < length; ++n) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(n) / static_cast<double>(length);
    window.push_back(0.35875 - 0.48829 * std::cos(angle) + 0.14128 * std::cos(2 * angle) -
                     0.01168 * std::cos(3 * angle));
  }
  return window;
}

}  // namespace

struct Welch::State {
  using Values = std::vector<std::complex<double>>;
  struct Series {
    Values recent;
    std::size_t next_row = 0;
  };

  void take_segment(const Values& segment) {
    windowed.resize(window.size());
    for (std::size_t n = 0; n < window.size(); ++n) windowed[n] = window[n] * segment[n];
    fft.fwd(transform, windowed);
    for (std::size_t k = 0; k < window.size(); ++k) powers[k] += std::norm(transform[k]);
    ++segments;
  }

  Curve window;
  Curve powers;
  std::vector<Series> series;
  double segments = 0;
  Eigen::FFT<double> fft;
  Values windowed;
  Values transform;
};

Welch::Welch(std::size_t length, std::size_t series) : state_(std::make_unique<State>()) {
  state_->window = blackman_harris(length);
  state_->powers.resize(length);
  state_->series.resize(series);
}

Welch::Welch(Welch&&) noexcept = default;
Welch::~Welch() = default;

std::size_t Welch::segments_in(std::size_t samples, std::size_t length) {
  return samples < length ? 0 : (samples - length) / (length / hops_in_a_segment) + 1;
}

void Welch::add(std::size_t row, std::complex<double> value) {
  auto& [recent, next_row] = state_->series[row % state_->series.size()];
  if (row != next_row) recent.clear();
  next_row = row + state_->series.size();
  recent.push_back(value);
  if (recent.size() < state_->window.size()) return;
  state_->take_segment(recent);
  recent.erase(recent.begin(),
               recent.begin() + static_cast<std::ptrdiff_t>(recent.size() / hops_in_a_segment));
}

Curve Welch::density() const {
  double energy = 0;
  for (const double weight : state_->window) energy += weight * weight;
  Curve density = state_->powers;
  for (double& power : density) power /= energy * state_->segments;
  // The transform has the negative frequencies last.
  std::rotate(density.begin(), density.begin() + std::ssize(density) / 2, density.end());
  return density;
}

}  // namespace kafbench::results
