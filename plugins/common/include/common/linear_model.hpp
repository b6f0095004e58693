// What the linear filters share: weights, and an optional constant input. They predict y = wᵀu,
// with no conjugate. A Number is double or Complex, and * is the conjugate.
#pragma once

#include <algorithm>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/complex.hpp>
#include <kafbench/sdk/eigen.hpp>
#include <kafbench/sdk/long_filters.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>
#include <optional>

namespace kafbench {

/// From so many real inputs on, a filter is long.
inline constexpr std::size_t long_filter = 32;

/// sgn(x), which is 0 for 0.
inline double sign_of(double x) { return x == 0 ? 0 : std::copysign(1.0, x); }

/// The regressor x is the input, with any conjugates, and then the constant.
///
/// A short real filter is summed by Eigen, alike on every machine. A complex or a long one uses the
/// SDK's vector code. A long one also reads its input where it lies, and on a delay line it makes
/// each move of its weights in the pass of the next prediction.
template <class Number>
class LinearModelOf {
 public:
  /// Each whole vector of it lies in one cache line, so a step need not wait for the last one's
  /// stores.
  using Column = std::vector<Number, detail::GroupAllocator<Number>>;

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

  static Parameter leakage() {
    return real("leakage", 0,
                "The weights shrink by step · leakage at each step, which bounds those that the "
                "inputs do not excite.")
        .at_least(0);
  }

  explicit LinearModelOf(const Settings& settings)
      : LinearModelOf(settings, settings.dimension()) {}
  /// On so many features, in place of the inputs. Without a `bias_scale`, the constant is 1.
  LinearModelOf(const Settings& settings, std::size_t dimension)
      : is_widely_linear_(settings.declares("widely_linear") && settings.boolean("widely_linear")),
        taps_(is_widely_linear_ ? 2 * dimension : dimension),
        regressor_(taps_ + (settings.boolean("bias") ? 1 : 0),
                   settings.declares("bias_scale") ? settings.real("bias_scale") : 1),
        weights_(regressor_.size()) {}

  [[nodiscard]] Number predict(InputOf<Number> u) const {
    if constexpr (is_complex<Number>) {
      // std::ranges::copy would move one double at a time, for which the vector code must wait.
      std::copy_n(u.data(), u.size(), regressor_.data());
      if (is_widely_linear_)
        std::ranges::transform(u, &regressor_[u.size()], [](Complex x) { return conj(x); });
    } else {
      if (is_long()) return predict_in_place(u);
      as_mutable_eigen({regressor_.data(), u.size()}) = as_eigen(u);
    }
    return output_for(regressor_);
  }

  /// ‖x‖², for the latest predict().
  [[nodiscard]] double power() const {
    if constexpr (is_complex<Number>) {
      return squared_norm(regressor_);
    } else {
      return is_long() ? power_ : as_eigen(regressor_).squaredNorm();
    }
  }

  void on_delay_line(bool is_on) {
    settle();
    is_on_line_ = is_on;
  }

  void state(Archive& archive) { archive(weights()); }

 protected:
  /// That of the latest predict(), whose input must still be there.
  [[nodiscard]] InputOf<Number> regressor() const {
    if (is_long()) std::copy_n(input_, taps_, regressor_.data());
    return regressor_;
  }
  [[nodiscard]] std::span<Number> weights() {
    settle();
    return weights_;
  }
  [[nodiscard]] InputOf<Number> weights() const {
    settle();
    return weights_;
  }
  /// The regressor's length without the constant, which is L in a count of multiplications.
  [[nodiscard]] std::size_t taps() const { return taps_; }
  [[nodiscard]] std::size_t length() const { return regressor_.size(); }
  /// 0 without a bias.
  [[nodiscard]] Number constant() const { return has_bias() ? regressor_.back() : 0; }
  [[nodiscard]] bool is_long() const { return !is_complex<Number> && taps_ >= long_filter; }
  /// Whether the latest input is known to be the one before, with a new value in front.
  [[nodiscard]] bool is_on_line() const { return is_on_line_; }

  /// wᵀx for any regressor.
  [[nodiscard]] Number output_for(InputOf<Number> x) const {
    if constexpr (is_complex<Number>) {
      return dot(weights_, x);
    } else {
      return is_long() ? dot(weights(), x) : as_eigen(weights_).dot(as_eigen(x));
    }
  }

  /// w += factor · x*, for any regressor.
  void move_along(InputOf<Number> x, Number factor) {
    if constexpr (!is_complex<Number>) {
      if (!is_long()) {
        as_mutable_eigen(weights_) += factor * as_eigen(x);
        return;
      }
    }
    add_scaled_conjugate(weights(), factor, x);
  }

  /// The same for that of the latest predict(). Call it at most once for each.
  void move(Number factor) {
    if (!is_long()) return move_along(regressor_, factor);
    if (has_bias()) weights_.back() += factor * regressor_.back();
    owed_ = factor;
    if (!is_on_line_) settle();
  }

  /// w *= 1 − share.
  void leak(double share) {
    if (share != 0) scale(weights(), 1 - share);
  }

  [[nodiscard]] double leak_multiplications(double leakage) const {
    return leakage == 0 ? 0 : static_cast<double>((is_complex<Number> ? 2 : 1) * taps_ + 1);
  }

 private:
  [[nodiscard]] bool has_bias() const { return regressor_.size() > taps_; }

  [[nodiscard]] double predict_in_place(Input u) const {
    const std::span w(weights_.data(), taps_);
    const auto [output, power] =
        owed_ ? filter_sums_after(w, *owed_, {input_, taps_}, u) : filter_sums(w, u);
    owed_.reset();
    input_ = u.data();
    power_ = power + constant() * constant();
    return has_bias() ? output + weights_.back() * constant() : output;
  }

  void settle() const {
    if constexpr (!is_complex<Number>) {
      if (owed_) add_scaled({weights_.data(), taps_}, *owed_, {input_, taps_});
      owed_.reset();
    }
  }

  bool is_widely_linear_;
  std::size_t taps_;
  mutable Column regressor_;
  mutable Column weights_;

  // These are for a long filter.
  mutable const Number* input_ = nullptr;
  mutable double power_ = 0;
  mutable std::optional<Number> owed_;  // the weights have yet to gain this times that input
  bool is_on_line_ = false;
};

using LinearModel = LinearModelOf<double>;

}  // namespace kafbench
