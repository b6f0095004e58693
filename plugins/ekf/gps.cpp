// A GPS receiver: constant velocity in the plane, a random walk in height, and a two-state clock.
// Satellite i measures ‖pᵢ − p‖ + bias. Everything is in metres and seconds.
//
// An input is what the receiver knows at one epoch:
//   time, next time, the target satellite's next position (3), then for each satellite its range
//   and position (4).
// The prediction is the target's range at the next time. That range comes again in the next input,
// so the filter has no use for the target itself.
//
// The covariance is kept as a square root, P = SSᵀ, so it stays symmetric and positive definite.
#include <Eigen/QR>
#include <cmath>

#include "model.hpp"

namespace kafbench::ekf {
namespace {

enum Component { north, north_velocity, east, east_velocity, down, bias, drift, components };
using State = Eigen::Matrix<double, components, 1>;
using Square = Eigen::Matrix<double, components, components>;

constexpr std::size_t leading_inputs = 5;
constexpr std::size_t inputs_per_satellite = 4;

struct Estimate {
  State mean = State::Zero();
  // Anywhere within a hundred kilometres of the origin, with any clock.
  Square root = State(1e5, 100, 1e5, 100, 1e4, 1e8, 1e4).asDiagonal();
  double time = std::nan("");
};

// A range, linearised about a state.
struct Sight {
  double range;
  State slope;
};

Sight sight(const State& state, Input satellite) {
  const Eigen::Vector3d offset(state[north] - satellite[0], state[east] - satellite[1],
                               state[down] - satellite[2]);
  const double distance = offset.norm();
  const Eigen::Vector3d direction = offset / distance;
  return {distance + state[bias], State(direction[0], 0, direction[1], 0, direction[2], 1, 0)};
}

class Gps final : public Model {
 public:
  explicit Gps(const Settings& settings)
      : dimension_(settings.dimension()),
        range_variance_(settings.real("range_variance")),
        acceleration_(settings.real("acceleration_density")),
        height_(settings.real("height_density")),
        clock_bias_(settings.real("clock_bias_density")),
        clock_drift_(settings.real("clock_drift_density")) {
    if (dimension_ <= leading_inputs || (dimension_ - leading_inputs) % inputs_per_satellite != 0) {
      throw Refusal(
          R"(model = "gps" needs inputs = ["receiver"], from the gps dataset or the gps-simulator)");
    }
  }

  [[nodiscard]] double predict(Input u) const override { return forecast(corrected(u), u).mean; }
  [[nodiscard]] double variance(Input u) const override {
    return forecast(corrected(u), u).variance;
  }

  double learn(Input u, double /*target*/) override {
    estimate_ = corrected(u);
    return forecast(estimate_, u).mean;
  }

  // About 176 for each satellite's scalar update, and 790 for the rest, most of it the QR.
  [[nodiscard]] double multiplications() const override {
    return 44 * static_cast<double>(dimension_) + 570;
  }

  void state(Archive& archive) override {
    archive(estimate_.time, std::span(estimate_.mean.data(), estimate_.mean.size()),
            std::span(estimate_.root.data(), estimate_.root.size()));
  }

 private:
  struct Forecast {
    double mean;
    double variance;
  };

  [[nodiscard]] Forecast forecast(const Estimate& now, Input u) const {
    const double dt = u[1] - u[0];
    const Square transition = transition_over(dt);
    const auto [range, slope] = sight(transition * now.mean, u.subspan(2));
    return {range, (slope.transpose() * transition * now.root).squaredNorm() +
                       (slope.transpose() * noise_root_over(dt)).squaredNorm() + range_variance_};
  }

  // The estimate at this input's time, given its ranges. Only a first fix, or one after a long
  // outage, moves far enough to need linearising again.
  [[nodiscard]] Estimate corrected(Input u) const {
    const Estimate prior = advanced(u[0]);
    Estimate posterior = prior;
    for (int pass = 0; pass < 10; ++pass) {
      const State anchor = posterior.mean;
      posterior = prior;
      for (std::size_t first = leading_inputs; first < dimension_; first += inputs_per_satellite) {
        const auto [range, slope] = sight(anchor, u.subspan(first + 1));
        const double innovation = u[first] - range - slope.dot(posterior.mean - anchor);
        if (!std::isnan(innovation)) measure(posterior, slope, innovation);
      }
      if ((posterior.mean - anchor).head<bias>().norm() < 100) break;
    }
    return posterior;
  }

  // Potter's update for one scalar measurement.
  void measure(Estimate& estimate, const State& slope, double innovation) const {
    const State spread = estimate.root.transpose() * slope;
    const double total = spread.squaredNorm() + range_variance_;
    const State gain = estimate.root * spread / total;
    estimate.mean += gain * innovation;
    estimate.root -= gain * spread.transpose() / (1 + std::sqrt(range_variance_ / total));
  }

  // FPFᵀ + Q = AᵀA for A = [FS, √Q]ᵀ, so the triangle of A's QR factors is the new root.
  [[nodiscard]] Estimate advanced(double time) const {
    if (std::isnan(estimate_.time)) return {.time = time};
    const double dt = time - estimate_.time;
    if (!(dt >= 0)) throw std::runtime_error("the epochs must come in the order of time");
    const Square transition = transition_over(dt);
    Eigen::Matrix<double, 2 * components, components> stacked;
    stacked << (transition * estimate_.root).transpose(), noise_root_over(dt).transpose();
    const Square triangle =
        stacked.householderQr().matrixQR().topRows<components>().triangularView<Eigen::Upper>();
    return {transition * estimate_.mean, triangle.transpose(), time};
  }

  static Square transition_over(double dt) {
    Square transition = Square::Identity();
    for (const int level : {north, east, bias}) transition(level, level + 1) = dt;
    return transition;
  }

  // The Cholesky factor of Q. White noise of density q in a rate's slope gives the level and the
  // rate the covariance q [dt³/3, dt²/2; dt²/2, dt].
  [[nodiscard]] Square noise_root_over(double dt) const {
    Square root = Square::Zero();
    const auto integrate = [&](int level, double own_density, double q) {
      root(level, level) = std::sqrt(own_density * dt + q * dt * dt * dt / 12);
      root(level, level + 1) = std::sqrt(q * dt) * dt / 2;
      root(level + 1, level + 1) = std::sqrt(q * dt);
    };
    integrate(north, 0, acceleration_);
    integrate(east, 0, acceleration_);
    integrate(bias, clock_bias_, clock_drift_);
    root(down, down) = std::sqrt(height_ * dt);
    return root;
  }

  std::size_t dimension_;
  double range_variance_;
  double acceleration_;
  double height_;
  double clock_bias_;
  double clock_drift_;
  Estimate estimate_;
};

}  // namespace

std::vector<Parameter> gps_parameters() {
  return {
      real("range_variance", 16, "Of a measured range, in m².")
          .symbol("R")
          .above(0)
          .log_search(1, 100),
      real("acceleration_density", 10, "Of each horizontal acceleration, in m²/s³.")
          .above(0)
          .log_search(0.01, 100),
      real("height_density", 0.1, "Of the random walk in height, in m²/s.").above(0),
      real("clock_bias_density", 0.01, "Of the clock's white frequency noise, in m²/s.").above(0),
      real("clock_drift_density", 0.004, "Of the random walk in the clock's drift, in m²/s³.")
          .above(0)};
}

std::unique_ptr<Model> make_gps(const Settings& settings) {
  return std::make_unique<Gps>(settings);
}

}  // namespace kafbench::ekf
