// Exponentials, and the pass over a dictionary.
// routines.cpp includes this once for each instruction set.

// The terms n and n + 1 of the series, divided by x^n.
HWY_INLINE Doubles two_terms(std::size_t n, Doubles x) {
  return hn::MulAdd(hn::Set(Tag(), series[n + 1]), x, hn::Set(Tag(), series[n]));
}

// 2^t for t < 1023, and 0 where that would be a denormal. Highway's Exp spends a good part of its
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

inline double gaussians(const GaussianPass& pass) {
  const Tag d;
  // Local copies, because the stores below could alias the fields.
  const auto [centres, rates, weights, groups, dimension, input, distances, values] = pass;
  plain_distances({centres, groups * group_size, dimension, input}, distances);
  auto sum = hn::Zero(d);
  for (std::size_t i = 0; i < groups * group_size; i += hn::Lanes(d)) {
    const auto value = power_of_two(hn::Mul(hn::LoadU(d, distances + i), hn::LoadU(d, rates + i)));
    hn::StoreU(value, d, values + i);
    sum = hn::MulAdd(value, hn::LoadU(d, weights + i), sum);
  }
  return hn::GetLane(hn::SumOfLanes(d, sum));
}

inline void exponentiate(double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(power_of_two(hn::Mul(part.load(x + i), hn::Set(Tag(), std::numbers::log2e))), x + i);
  });
}
