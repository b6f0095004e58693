#include <cmath>
#include <common/random_features.hpp>
#include <numbers>

namespace kafbench {

RandomProjections::RandomProjections(std::size_t dimension, std::size_t features, double sigma,
                                     double low, double high, std::mt19937_64& engine)
    : directions_(features * dimension), offsets_(features), values_(features) {
  std::normal_distribution direction(0.0, 1 / sigma);
  for (double& omega : directions_) omega = direction(engine);
  for (double& b : offsets_) b = std::uniform_real_distribution(low, high)(engine);
}

std::span<double> RandomProjections::at(Input u) const {
  values_ = offsets_;
  for (std::size_t l = 0; l < u.size(); ++l)
    add_scaled(values_, u[l], Values(directions_).subspan(l * values_.size()));
  return values_;
}

RandomFeatureLms::RandomFeatureLms(std::size_t dimension, std::size_t features, double sigma,
                                   std::mt19937_64& engine)
    : weights_(features),
      angles_(dimension, features, sigma, 0, 2 * std::numbers::pi, engine),
      amplitude_(std::sqrt(2 / static_cast<double>(features))) {}

double RandomFeatureLms::predict(Input u) const {
  cosines_ = angles_.at(u);
  take_cosines(cosines_);
  return amplitude_ * dot(weights_, cosines_);
}

}  // namespace kafbench
