// The engine of rff-klms, of which raker has one for each width.
//
// With ω drawn from N(0, I/σ²) and b uniform, the r features √(2/r) cos(ωᵀu + b) have the Gaussian
// kernel as their expected inner product. LMS learns their weights.
#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/vectors.hpp>
#include <random>

namespace kafbench {

/// ωᵀu + b for each of some features.
class RandomProjections {
 public:
  /// It draws each ω from N(0, I/σ²), and then each b uniformly from `low` to `high`.
  RandomProjections(std::size_t dimension, std::size_t features, double sigma, double low,
                    double high, std::mt19937_64& engine);

  /// They last until the next call, and the caller may change them.
  [[nodiscard]] std::span<double> at(Input u) const;

  /// The draws are saved, since another standard library would make other ones.
  void state(Archive& archive) { archive(std::span(directions_), std::span(offsets_)); }

 private:
  Vector directions_;  // by input, then by feature
  Vector offsets_;
  mutable Vector values_;
};

class RandomFeatureLms {
 public:
  RandomFeatureLms(std::size_t dimension, std::size_t features, double sigma,
                   std::mt19937_64& engine);

  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  [[nodiscard]] double predict(Input u) const;
  /// The weights gain `factor` times the features of the latest predict().
  void move(double factor) { add_scaled(weights_, factor * amplitude_, cosines_); }

  void state(Archive& archive) { archive(std::span(weights_), angles_); }

 private:
  Vector weights_;
  RandomProjections angles_;
  mutable std::span<double> cosines_;
  double amplitude_;
};

}  // namespace kafbench
