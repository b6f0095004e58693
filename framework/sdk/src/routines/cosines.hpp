// Cosines.
// routines.cpp includes this once for each instruction set.

// Up to here an angle has under 2²⁰ half turns, whose product with the head of π is exact.
inline constexpr double largest_angle = 3e6;

// cos(nπ + r) = (−1)ⁿ cos r, with n the nearest number of half turns.
HWY_INLINE Doubles cosine(Doubles angle) {
  const hn::RebindToSigned<Tag> integers;
  constexpr double pi_head = 0x1.921fb544p+1;  // 33 bits
  constexpr double pi_tail = 0x1.0b4611a626331p-33;
  // Adding 1.5 · 2^52 rounds, and leaves n in the low bits.
  const auto shifted = hn::MulAdd(angle, all(std::numbers::inv_pi), all(0x1.8p52));
  const auto n = hn::Sub(shifted, all(0x1.8p52));
  const auto r = hn::NegMulAdd(n, all(pi_tail), hn::NegMulAdd(n, all(pi_head), angle));

  // Horner's rule in r⁴, which halves the chain of dependent operations.
  const auto square = hn::Mul(r, r);
  const auto fourth = hn::Mul(square, square);
  auto sum = all(cosine_series[10]);
#pragma GCC unroll 5
  for (std::size_t term = 10; term > 0; term -= 2) {
    const auto pair =
        hn::MulAdd(all(cosine_series[term - 1]), square, all(cosine_series[term - 2]));
    sum = hn::MulAdd(sum, fourth, pair);
  }
  return hn::Xor(sum, hn::BitCast(Tag(), hn::ShiftLeft<63>(hn::BitCast(integers, shifted))));
}

inline void take_cosines(double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto angles = part.load(x + i);
    if (HWY_LIKELY(hn::AllTrue(Tag(), hn::Lt(hn::Abs(angles), all(largest_angle)))))
      return part.store(cosine(angles), x + i);
    for (std::size_t j = i; j < std::min(i + hn::Lanes(Tag()), count); ++j) x[j] = std::cos(x[j]);
  });
}
