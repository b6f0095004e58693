// What the linear filters share: weights, and an optional constant input.
#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/eigen.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

class LinearModel {
 public:
  /// `own`, followed by `bias` and `bias_scale`.
  static std::vector<Parameter> with_bias(std::vector<Parameter> own) {
    own.push_back(boolean("bias", true, "Appends a constant to the input."));
    own.push_back(real("bias_scale", 1, "That constant.").above(0).times_scale().only_with("bias"));
    return own;
  }

  explicit LinearModel(const Settings& settings) : LinearModel(settings, settings.dimension()) {}
  /// On so many features, in place of the inputs.
  LinearModel(const Settings& settings, std::size_t dimension)
      : regressor_(Eigen::VectorXd::Constant(
            static_cast<Eigen::Index>(dimension) + (settings.boolean("bias") ? 1 : 0),
            settings.real("bias_scale"))),
        weights_(Eigen::VectorXd::Zero(regressor_.size())) {}

  [[nodiscard]] double predict(Input u) const {
    regressor_.head(static_cast<Eigen::Index>(u.size())) = as_eigen(u);
    return weights_.dot(regressor_);
  }

  void state(Archive& archive) { archive(std::span(weights_.data(), weights_.size())); }

 protected:
  /// The input of the latest predict(), with the constant.
  [[nodiscard]] const Eigen::VectorXd& regressor() const { return regressor_; }
  [[nodiscard]] Eigen::VectorXd& weights() { return weights_; }
  [[nodiscard]] const Eigen::VectorXd& weights() const { return weights_; }

 private:
  mutable Eigen::VectorXd regressor_;
  Eigen::VectorXd weights_;
};

}  // namespace kafbench
