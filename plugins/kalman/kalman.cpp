// The Kalman filter, with the weights as its state. Kalman, J. Basic Engineering 82(1), 1960.
#include <common/families.hpp>
#include <common/state_space.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Kalman : public StateSpaceModel {
 public:
  static Description describe() {
    return {.id = "kalman",
            .summary = "Linear filter whose weights drift, by the Kalman filter",
            .citation =
                "R. E. Kalman, \"A new approach to linear filtering and prediction problems\", J. "
                "Basic Engineering 82(1), 1960",
            .parameters = shared_parameters(),
            .complexity = {"3L² + 6L",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 3 * l * l + 6 * l;
                           }},
            .family = families::linear,
            .use_when = "Use it in place of rls when the weights drift like a random walk."};
  }

  explicit Kalman(const Settings& settings)
      : StateSpaceModel(settings),
        p_(Eigen::MatrixXd::Identity(std::ssize(weights()), std::ssize(weights()))),
        pu_(p_.rows()) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const auto x = as_eigen(regressor());
    auto w = as_mutable_eigen(weights());
    w *= transition_;
    p_ *= transition_ * transition_;
    p_.diagonal().array() += process_noise_;

    // g = Pu / (uᵀPu + R);  w += g (d − wᵀu);  P −= g uᵀP.
    pu_.noalias() = p_.lazyProduct(x);
    const double variance = std::max(x.dot(pu_), 0.0) + noise_;
    w += (target - transition_ * prediction) / variance * pu_;
    pu_ /= std::sqrt(variance);  // so that P stays exactly symmetric
    p_.noalias() -= pu_.lazyProduct(pu_.transpose());
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(std::span(p_.data(), p_.size()));
  }

 private:
  Eigen::MatrixXd p_;  // the weights' covariance
  Eigen::VectorXd pu_;
};

}  // namespace

KAFBENCH_PLUGIN(Kalman)
