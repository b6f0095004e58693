// The state is the weights of  y = b + Σ vⱼ tanh(wⱼᵀx + cⱼ),  which follow a random walk.
// Singhal and Wu, NIPS 1988.
//
// So that it works in any unit, x is the input less its running mean, over `input_scale`, and y is
// the target less its running mean, over its running standard deviation. A missing input is 0 in x.
#include <cmath>
#include <kafbench/sdk/square_matrix.hpp>
#include <random>

#include "model.hpp"

namespace kafbench::ekf {
namespace {

class Network final : public Model {
 public:
  explicit Network(const Settings& settings)
      : hidden_(settings.integer("hidden")),
        input_scale_(settings.real("input_scale")),
        drift_(settings.real("process_noise")),
        noise_(settings.real("regularization")),
        input_means_(settings.dimension()),
        input_counts_(settings.dimension()),
        x_(settings.dimension() + 1, 1) {
    const std::size_t size = hidden_ * (x_.size() + 1) + 1;
    if (size > 10000) throw Refusal("the network would have over 10,000 weights; lower hidden");
    // Each unit has its w, its c, then its v. The v start at 0, and so does the output.
    std::mt19937_64 engine(settings.seed());
    for (std::size_t i = 0; i < size; ++i) {
      const bool is_output = i % (x_.size() + 1) == x_.size() || i + 1 == size;
      weights_.push_back(is_output ? 0
                                   : static_cast<double>(engine() >> 11U) * 0x1p-51 - 2);  // in ±2
    }
    covariance_.resize(size);
    for (std::size_t i = 0; i < size; ++i) covariance_(i, i) = 1;
    slopes_.resize(size);
    gain_.resize(size);
  }

  [[nodiscard]] double predict(Input u) const override {
    return target_mean_ + spread() * output(u);
  }

  [[nodiscard]] double variance(Input u) const override {
    output(u);
    return power_ * innovation_variance();
  }

  double learn(Input u, double target) override {
    const double prediction = predict(u);
    update_means(u, target);
    if (spread() == 0) return prediction;

    const double innovation = (target - target_mean_) / spread() - output(u);
    const double total = innovation_variance();
    power_ += (std::pow(target - prediction, 2) / total - power_) / std::min(count_ - 1, 200.0);
    add_scaled(weights_, innovation / total, gain_);
    // As g gᵀ, the change is exactly symmetric. The walk's variance keeps P positive definite.
    scale(gain_, 1 / std::sqrt(total));
    covariance_.add_outer(-1, gain_);
    for (std::size_t i = 0; i < weights_.size(); ++i) {
      // Weights that the data never tests stay at their prior variance, and do not wind up.
      if (covariance_(i, i) < 1) covariance_(i, i) += drift_;
    }
    return prediction;
  }

  [[nodiscard]] double multiplications() const override {
    return network_multiplications(static_cast<double>(input_means_.size()),
                                   static_cast<double>(hidden_));
  }

  void state(Archive& archive) override {
    archive(std::span(weights_), covariance_, std::span(input_means_), std::span(input_counts_),
            count_, target_mean_, target_squares_, power_);
  }

 private:
  // Returns y, and leaves its gradient H in slopes_.
  double output(Input u) const {  // NOLINT(modernize-use-nodiscard)
    for (std::size_t l = 0; l < u.size(); ++l)
      x_[l] = std::isnan(u[l]) ? 0 : (u[l] - input_means_[l]) / input_scale_;
    double y = weights_.back();
    for (std::size_t unit = 0; unit < hidden_; ++unit) {
      const std::size_t first = unit * (x_.size() + 1);
      const double activation = std::tanh(dot(x_, Values(weights_).subspan(first)));
      const double v = weights_[first + x_.size()];
      for (std::size_t l = 0; l < x_.size(); ++l)
        slopes_[first + l] = v * (1 - activation * activation) * x_[l];
      slopes_[first + x_.size()] = activation;
      y += v * activation;
    }
    slopes_.back() = 1;
    return y;
  }

  // Returns HPHᵀ + R, and leaves PHᵀ in gain_.
  [[nodiscard]] double innovation_variance() const {
    covariance_.multiply(slopes_, gain_);
    return dot(slopes_, gain_) + noise_;
  }

  [[nodiscard]] double spread() const {
    return count_ > 0 ? std::sqrt(target_squares_ / count_) : 0;
  }

  void update_means(Input u, double target) {
    for (std::size_t l = 0; l < u.size(); ++l) {
      if (!std::isnan(u[l])) input_means_[l] += (u[l] - input_means_[l]) / ++input_counts_[l];
    }
    const double change = target - target_mean_;
    target_mean_ += change / ++count_;
    target_squares_ += change * (target - target_mean_);
  }

  std::size_t hidden_;
  double input_scale_;
  double drift_;
  double noise_;

  Vector weights_;
  SquareMatrix covariance_;
  Vector input_means_;
  Vector input_counts_;
  double count_ = 0;
  double target_mean_ = 0;
  double target_squares_ = 0;
  double power_ = 1;  // the recent mean of squared errors over their variances, for variance()

  mutable Vector x_;  // ends with a constant 1
  mutable Vector slopes_;
  mutable Vector gain_;
};

}  // namespace

std::vector<Parameter> network_parameters() {
  return {integer("hidden", default_hidden_units, "Units in the hidden layer.")
              .at_least(1)
              .at_most(200),
          real("input_scale", 1, "Inputs are divided by this.")
              .above(0)
              .times_scale()
              .log_search(0.2, 5),
          real("process_noise", 1e-6, "Variance of a weight's change in one step.")
              .symbol("Q")
              .above(0)
              .at_most(1)
              .log_search(1e-9, 1e-2),
          real("regularization", 0.1, "Ratio of the noise's variance to the target's.")
              .symbol("R")
              .above(0)
              .log_search(1e-3, 10)};
}

std::unique_ptr<Model> make_network(const Settings& settings) {
  return std::make_unique<Network>(settings);
}

// n each for the output, its gradient, HPHᵀ, the weights and the gain; n² each for PHᵀ and P.
double network_multiplications(double dimension, double hidden_units) {
  const double n = (dimension + 2) * hidden_units + 1;
  return 2 * n * n + 5 * n;
}

}  // namespace kafbench::ekf
