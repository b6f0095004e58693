// What the linear filters share: weights, and an optional constant input. They predict y = wᵀu,
// with no conjugate. A Number is double or Complex, and * is the conjugate.
#pragma once

#include <algorithm>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/complex.hpp>
#include <kafbench/sdk/eigen.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// Each whole vector of it lies in one cache line, so a step need not wait for the last one's
/// stores.
using ComplexColumn = std::vector<Complex, detail::GroupAllocator<Complex>>;

/// ‖x‖².
inline double power_of(const Eigen::VectorXd& x) { return x.squaredNorm(); }
inline double power_of(const ComplexColumn& x) { return squared_norm(x); }

/// Real weights are summed by Eigen, alike on every machine. Complex ones have four times the
/// products, and use the SDK's vector code.
template <class Number>
class LinearModelOf {
 public:
  using Column = std::conditional_t<is_complex<Number>, ComplexColumn, Eigen::VectorXd>;

  /// `own`, followed by `bias` and `bias_scale`.
  static std::vector<Parameter> with_bias(std::vector<Parameter> own) {
    own.push_back(boolean("bias", true, "Appends a constant to the input."));
    own.push_back(real("bias_scale", 1, "That constant.").above(0).times_scale().only_with("bias"));
    return own;
  }

  /// `own`, followed by those two and `widely_linear`.
  static std::vector<Parameter> with_bias_and_conjugates(std::vector<Parameter> own) {
    own = with_bias(std::move(own));
    own.push_back(
        boolean("widely_linear", false,
                "Appends the inputs' conjugates, as an I/Q imbalance needs. It doubles L.")
            .for_complex_data());
    return own;
  }

  explicit LinearModelOf(const Settings& settings)
      : LinearModelOf(settings, settings.dimension()) {}
  /// On so many features, in place of the inputs.
  LinearModelOf(const Settings& settings, std::size_t dimension)
      : is_widely_linear_(settings.declares("widely_linear") && settings.boolean("widely_linear")),
        taps_(is_widely_linear_ ? 2 * dimension : dimension),
        regressor_(taps_ + (settings.boolean("bias") ? 1 : 0)),
        weights_(regressor_.size()) {
    std::ranges::fill(entries_of(regressor_), settings.real("bias_scale"));
    std::ranges::fill(entries_of(weights_), 0.0);
  }

  [[nodiscard]] Number predict(InputOf<Number> u) const {
    if constexpr (is_complex<Number>) {
      // std::ranges::copy would move one double at a time, for which the vector code must wait.
      std::copy_n(u.data(), u.size(), regressor_.data());
      if (is_widely_linear_)
        std::ranges::transform(u, &regressor_[u.size()], [](Complex x) { return conj(x); });
    } else {
      regressor_.head(static_cast<Eigen::Index>(u.size())) = as_eigen(u);
    }
    return output_for(regressor_);
  }

  void state(Archive& archive) { archive(entries_of(weights_)); }

 protected:
  /// The input of the latest predict(), with any conjugates, and then the constant.
  [[nodiscard]] const Column& regressor() const { return regressor_; }
  [[nodiscard]] Column& weights() { return weights_; }
  [[nodiscard]] const Column& weights() const { return weights_; }

  /// The regressor's length without the constant, which is L in a count of multiplications.
  [[nodiscard]] std::size_t taps() const { return taps_; }

  /// wᵀx.
  [[nodiscard]] Number output_for(const Column& x) const {
    if constexpr (is_complex<Number>) {
      return dot(weights_, x);
    } else {
      return weights_.dot(x);
    }
  }

  /// w += factor · x*.
  void move_along(const Column& x, Number factor) {
    if constexpr (is_complex<Number>) {
      add_scaled_conjugate(weights_, factor, x);
    } else {
      weights_ += factor * x;
    }
  }

  static auto entries_of(auto& column) {
    return std::span(column.data(), static_cast<std::size_t>(column.size()));
  }

 private:
  bool is_widely_linear_;
  std::size_t taps_;
  mutable Column regressor_;
  Column weights_;
};

using LinearModel = LinearModelOf<double>;

}  // namespace kafbench
