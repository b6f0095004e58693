// The passes of a long linear filter over its weights.
// routines.cpp includes this once for each instruction set.

// `weights(part, i)` gives those from i on, and may change them first.
template <class Weights>
HWY_INLINE TwoSums sum_with(const Weights& weights, const double* u, std::size_t count) {
  const std::size_t lanes = hn::Lanes(Tag());
  auto y0 = all(0), y1 = y0, y2 = y0, y3 = y0, p0 = y0, p1 = y0, p2 = y0, p3 = y0;
  const auto add = [&](auto part, std::size_t i, Doubles& output, Doubles& power) HWY_ATTR {
    auto inputs = part.load(u + i);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2 && HWY_COMPILER_GCC
    // Loads bound the loop, and the compiler would repeat this one in each product.
    asm("" : "+v"(inputs.raw));
#endif
    output = hn::MulAdd(weights(part, i), inputs, output);
    power = hn::MulAdd(inputs, inputs, power);
  };
  std::size_t first = 0;
  for (; first + 4 * lanes <= count; first += 4 * lanes) {
    add(Whole(), first, y0, p0), add(Whole(), first + lanes, y1, p1);
    add(Whole(), first + 2 * lanes, y2, p2), add(Whole(), first + 3 * lanes, y3, p3);
  }
  y0 = hn::Add(hn::Add(y0, y1), hn::Add(y2, y3));
  p0 = hn::Add(hn::Add(p0, p1), hn::Add(p2, p3));
  for_each_vector(count - first,
                  [&](auto part, std::size_t i) HWY_ATTR { add(part, first + i, y0, p0); });
  return {sum_of(y0), sum_of(p0)};
}

inline TwoSums filter_sums(const double* w, const double* u, std::size_t count) {
  return sum_with([=](auto part, std::size_t i) HWY_ATTR { return part.load(w + i); }, u, count);
}

inline TwoSums filter_sums_after(double* w, double factor, const double* x, const double* u,
                                 std::size_t count) {
  const auto moved = [=](auto part, std::size_t i) HWY_ATTR {
    const auto weights = hn::MulAdd(all(factor), part.load(x + i), part.load(w + i));
    part.store(weights, w + i);
    return weights;
  };
  return sum_with(moved, u, count);
}

inline double sum_of_sizes(const double* w, std::size_t count) {
  auto even = all(0), odd = even;
  for_each_vector(count, [&](auto part, std::size_t i) HWY_ATTR {
    const auto sum = hn::Add(even, hn::Abs(part.load(w + i)));
    even = odd, odd = sum;
  });
  return sum_of(hn::Add(even, odd));
}

HWY_INLINE Doubles with_sign_of(Doubles sizes, Doubles x) {
  return hn::IfThenZeroElse(hn::Eq(x, all(0)), hn::CopySign(sizes, x));
}

inline void take_signs(double* y, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(with_sign_of(all(1), part.load(x + i)), y + i);
  });
}

inline void weigh_by_sizes(const double* w, double offset, double slope, const double* x, double* y,
                           std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto shares = hn::MulAdd(all(slope), hn::Abs(part.load(w + i)), all(offset));
    part.store(hn::Mul(shares, part.load(x + i)), y + i);
  });
}

inline void pull_towards_zero(double* w, double pull, double reweighting, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto weights = part.load(w + i);
    const auto pulls =
        reweighting == 0
            ? all(pull)
            : hn::Div(all(pull), hn::MulAdd(all(reweighting), hn::Abs(weights), all(1)));
    part.store(hn::Sub(weights, with_sign_of(pulls, weights)), w + i);
  });
}
