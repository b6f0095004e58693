// Highway includes this file again for each instruction set.

// The portable version is built even where the compiler's baseline has vectors, as on ARM.
#ifndef HWY_COMPILE_ALL_ATTAINABLE
#define HWY_COMPILE_ALL_ATTAINABLE
#endif

#include "kernels.hpp"

#include <array>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef KAFBENCH_KERNELS_PREAMBLE
#define KAFBENCH_KERNELS_PREAMBLE
namespace kafbench {
namespace {

std::vector<Kernels>& registered_kernels() {
  static std::vector<Kernels> all;
  return all;
}

bool register_kernels(const Kernels& version) noexcept {
  registered_kernels().push_back(version);
  return true;
}

// Taylor's series of 2^x, (ln 2)^n / n!. On |x| ≤ 1/2 the first term left out is under 2e-16.
constexpr std::array<double, 13> series = [] {
  std::array<double, 13> terms{1.0};
  for (std::size_t n = 1; n < terms.size(); ++n) {
    terms[n] = terms[n - 1] * std::numbers::ln2 / static_cast<double>(n);
  }
  return terms;
}();

}  // namespace
}  // namespace kafbench
#endif

HWY_BEFORE_NAMESPACE();
namespace kafbench::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, group_size>;
using Doubles = hn::Vec<Tag>;

// The terms n and n + 1 of the series, divided by x^n.
HWY_INLINE Doubles two_terms(std::size_t n, Doubles x) {
  return hn::MulAdd(hn::Set(Tag(), series[n + 1]), x, hn::Set(Tag(), series[n]));
}

// 2^t for t ≤ 0, and 0 where that would be a denormal. Highway's Exp spends a good part of its
// time on the cases that a Gaussian never meets.
HWY_INLINE Doubles power_of_two(Doubles t) {
  const Tag d;
  const hn::RebindToSigned<Tag> integers;
  // Adding 1.5 · 2^52 rounds t, and leaves the integer in the low bits.
  const auto shift = hn::Set(d, 0x1.8p52);
  const auto shifted = hn::Add(t, shift);
  const auto x = hn::Sub(t, hn::Sub(shifted, shift));

  // Horner's rule in x², which halves the chain of dependent operations.
  const auto square = hn::Mul(x, x);
  auto sum = hn::MulAdd(hn::Set(d, series[12]), square, two_terms(10, x));
  sum = hn::MulAdd(sum, square, two_terms(8, x));
  sum = hn::MulAdd(sum, square, two_terms(6, x));
  sum = hn::MulAdd(sum, square, two_terms(4, x));
  sum = hn::MulAdd(sum, square, two_terms(2, x));
  sum = hn::MulAdd(sum, square, two_terms(0, x));

  const auto exponent = hn::ShiftLeft<52>(hn::BitCast(integers, shifted));
  const auto power = hn::BitCast(d, hn::Add(hn::BitCast(integers, sum), exponent));
  return hn::IfThenElseZero(hn::Gt(t, hn::Set(d, -1021.0)), power);
}

double gaussians(const GaussianPass& pass) {
  const Tag d;
  // Local copies, because the stores below could alias the fields.
  const auto [centres, rates, weights, groups, dimension, input, distances, values] = pass;
  for (std::size_t group = 0; group < groups; ++group) {
    for (std::size_t lane = 0; lane < group_size; lane += hn::Lanes(d)) {
      const double* centre = centres + group * dimension * group_size + lane;
      auto distance = hn::Zero(d);
      for (std::size_t l = 0; l < dimension; ++l) {
        const auto gap = hn::Sub(hn::LoadU(d, centre + l * group_size), hn::Set(d, input[l]));
        distance = hn::MulAdd(gap, gap, distance);
      }
      hn::StoreU(distance, d, distances + group * group_size + lane);
    }
  }
  auto sum = hn::Zero(d);
  for (std::size_t i = 0; i < groups * group_size; i += hn::Lanes(d)) {
    const auto value = power_of_two(hn::Mul(hn::LoadU(d, distances + i), hn::LoadU(d, rates + i)));
    hn::StoreU(value, d, values + i);
    sum = hn::MulAdd(value, hn::LoadU(d, weights + i), sum);
  }
  return hn::GetLane(hn::SumOfLanes(d, sum));
}

// Calls step(tag, i) on whole vectors, then on the entries that are left, one at a time.
template <class Step>
HWY_INLINE void for_each_vector(std::size_t count, const Step& step) {
  const Tag d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) step(d, i);
  for (; i < count; ++i) step(hn::CappedTag<double, 1>(), i);
}

double dot(const double* a, const double* b, std::size_t count) {
  const Tag d;
  auto sums = hn::Zero(d);
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    sums = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sums);
  }
  double rest = 0;
  for (; i < count; ++i) rest += a[i] * b[i];
  return hn::GetLane(hn::SumOfLanes(d, sums)) + rest;
}

void add_scaled(double* y, double factor, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
    hn::StoreU(hn::MulAdd(hn::Set(d, factor), hn::LoadU(d, x + i), hn::LoadU(d, y + i)), d, y + i);
  });
}

void add_squares(double* y, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
    const auto entries = hn::LoadU(d, x + i);
    hn::StoreU(hn::MulAdd(entries, entries, hn::LoadU(d, y + i)), d, y + i);
  });
}

void rotate(double* x, double* y, double cosine, double sine, std::size_t count) {
  for_each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
    const auto first = hn::LoadU(d, x + i);
    const auto second = hn::LoadU(d, y + i);
    const auto c = hn::Set(d, cosine);
    const auto s = hn::Set(d, sine);
    hn::StoreU(hn::MulAdd(s, second, hn::Mul(c, first)), d, x + i);
    hn::StoreU(hn::NegMulAdd(s, first, hn::Mul(c, second)), d, y + i);
  });
}

void scale(double* y, double factor, std::size_t count) {
  for_each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
    hn::StoreU(hn::Mul(hn::Set(d, factor), hn::LoadU(d, y + i)), d, y + i);
  });
}

}  // namespace
}  // namespace kafbench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

// This runs at load time on every machine, so it stands outside the region of vector code.
namespace kafbench::HWY_NAMESPACE {
[[maybe_unused]] const bool registered =
    register_kernels({HWY_TARGET, gaussians, dot, add_scaled, add_squares, rotate, scale});
}

#if HWY_ONCE
const std::vector<kafbench::Kernels>& kafbench::compiled_kernels() { return registered_kernels(); }
#endif
