// The forms of predict() and learn() that export.hpp lists, for a Number that is real or complex.
#pragma once

#include <complex>
#include <concepts>
#include <span>

namespace kafbench::detail {

template <class T, class Number>
concept HasOneOutput = requires(T& model, const T& frozen, std::span<const Number> u, Number d) {
  { frozen.predict(u) } -> std::same_as<Number>;
  { model.learn(u, d) } -> std::same_as<Number>;
};

template <class T, class Number>
concept HasSeveralOutputs = requires(T& model, const T& frozen, std::span<const Number> u,
                                     std::span<const Number> d, std::span<Number> y) {
  frozen.predict(u, y);
  model.learn(u, d, y);
};

template <class T, class Number>
concept Takes = HasOneOutput<T, Number> || HasSeveralOutputs<T, Number>;

template <class T, class Number>
concept HasOneVariance = requires(T& model, std::span<const Number> u) {
  model.variance(u);
};

template <class T, class Number>
concept HasSeveralVariances = requires(T& model, std::span<const Number> u, std::span<double> v) {
  model.variance(u, v);
};

template <class T, class Number>
concept Advances = requires(T& model, std::span<const Number> u) {
  model.advance(u);
};

}  // namespace kafbench::detail
