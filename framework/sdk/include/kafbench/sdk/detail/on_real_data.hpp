#pragma once

#include <algorithm>
#include <cmath>
#include <kafbench/sdk/detail/signatures.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench::detail {

/// A class that has only complex methods, given real data as values with no imaginary part. All
/// that involves no sample is inherited.
template <class T>
class OnRealData : public T {
  using Number = std::complex<double>;

 public:
  explicit OnRealData(const Settings& settings)
      : T(settings),
        input_(settings.dimension()),
        targets_(settings.outputs()),
        predictions_(settings.outputs()) {}

  [[nodiscard]] double predict(Input u) const requires HasOneOutput<T, Number> {
    return as_real(T::predict(as_complex(u, input_)));
  }
  double learn(Input u, double target) requires HasOneOutput<T, Number> {
    return as_real(T::learn(as_complex(u, input_), Number(target)));
  }
  [[nodiscard]] double variance(Input u) const requires HasOneVariance<T, Number> {
    return T::variance(as_complex(u, input_));
  }

  void predict(Input u, std::span<double> predictions) const requires HasSeveralOutputs<T, Number> {
    T::predict(as_complex(u, input_), std::span(predictions_));
    std::ranges::transform(predictions_, predictions.begin(), as_real);
  }
  void learn(Input u, Values targets,
             std::span<double> predictions) requires HasSeveralOutputs<T, Number> {
    T::learn(as_complex(u, input_), as_complex(targets, targets_), std::span(predictions_));
    std::ranges::transform(predictions_, predictions.begin(), as_real);
  }
  void variance(Input u,
                std::span<double> variances) const requires HasSeveralVariances<T, Number> {
    T::variance(as_complex(u, input_), variances);
  }

  // The class is given a copy of each input, which the next one overwrites.
  void on_delay_line(bool /*is_on*/) {}
  void advance(Input u) requires Advances<T, Number> { T::advance(as_complex(u, input_)); }

 private:
  static std::span<const Number> as_complex(Values values, std::vector<Number>& room) {
    std::ranges::copy(values, room.begin());
    return room;
  }

  static double as_real(Number prediction) {
    // Either part may be the one that has diverged, which the host must see.
    if (!std::isfinite(prediction.real()) || !std::isfinite(prediction.imag())) return NAN;
    if (prediction.imag() == 0) return prediction.real();
    throw std::domain_error(
        "the data are real, but its prediction has an imaginary part; if that may be dropped, "
        "return the real part unless Settings::is_complex()");
  }

  mutable std::vector<Number> input_;
  std::vector<Number> targets_;
  mutable std::vector<Number> predictions_;
};

}  // namespace kafbench::detail
