// Arithmetic on vectors of any length.
// routines.cpp includes this once for each instruction set.

// Loads and stores of a whole vector.
struct Whole {
  static HWY_INLINE Doubles load(const double* from) { return hn::LoadU(Tag(), from); }
  static HWY_INLINE void store(Doubles entries, double* to) { hn::StoreU(entries, Tag(), to); }
};

// The same for its first `count` lanes. The others load as 0, and their memory is not touched.
struct Partial {
  std::size_t count;

  [[nodiscard]] HWY_INLINE Doubles load(const double* from) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    return hn::MaskedLoad(hn::FirstN(Tag(), count), Tag(), from);
#else
    std::array<double, group_size> lanes{};
    for (std::size_t i = 0; i < count; ++i) lanes[i] = from[i];
    return Whole::load(lanes.data());
#endif
  }

  HWY_INLINE void store(Doubles entries, double* to) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    hn::BlendedStore(entries, hn::FirstN(Tag(), count), Tag(), to);
#else
    std::array<double, group_size> lanes;
    Whole::store(entries, lanes.data());
    for (std::size_t i = 0; i < group_size; ++i) {
      if (i < count) to[i] = lanes[i];
    }
#endif
  }
};

// Calls step(Whole(), i) on each whole vector, then step(Partial, i) on what is left.
template <class Step>
HWY_INLINE void for_each_vector(std::size_t count, const Step& step) {
  std::size_t i = 0;
  for (; i + hn::Lanes(Tag()) <= count; i += hn::Lanes(Tag())) step(Whole(), i);
  if (i < count) step(Partial{count - i}, i);
}

HWY_INLINE Doubles all(double value) { return hn::Set(Tag(), value); }

HWY_INLINE double sum_of(Doubles lanes) { return hn::GetLane(hn::SumOfLanes(Tag(), lanes)); }

inline double dot(const double* a, const double* b, std::size_t count) {
  const std::size_t lanes = hn::Lanes(Tag());
  auto s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
  std::size_t first = 0;
  // With one sum, each addition would wait for the last.
  for (; first + 4 * lanes <= count; first += 4 * lanes) {
    const auto add = [&](std::size_t i, Doubles& sum) HWY_ATTR {
      sum = hn::MulAdd(Whole::load(a + first + i), Whole::load(b + first + i), sum);
    };
    add(0, s0), add(lanes, s1), add(2 * lanes, s2), add(3 * lanes, s3);
  }
  if (first > 0) s0 = hn::Add(hn::Add(s0, s1), hn::Add(s2, s3));
  for_each_vector(count - first, [&](auto part, std::size_t i) HWY_ATTR {
    s0 = hn::MulAdd(part.load(a + first + i), part.load(b + first + i), s0);
  });
  return sum_of(s0);
}

inline void add_scaled(double* y, double factor, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(hn::MulAdd(all(factor), part.load(x + i), part.load(y + i)), y + i);
  });
}

// Four rows share each load of y, and each store.
inline void add_rows(double* y, const double* const* rows, const double* factors,
                     std::size_t row_count, std::size_t count) {
  std::size_t k = 0;
  for (; k + 4 <= row_count; k += 4) {
    const double *r0 = rows[k], *r1 = rows[k + 1], *r2 = rows[k + 2], *r3 = rows[k + 3];
    const auto f0 = all(factors[k]), f1 = all(factors[k + 1]), f2 = all(factors[k + 2]),
               f3 = all(factors[k + 3]);
    for_each_vector(count, [&](auto part, std::size_t i) HWY_ATTR {
      const auto sum =
          hn::MulAdd(f1, part.load(r1 + i), hn::MulAdd(f0, part.load(r0 + i), part.load(y + i)));
      part.store(hn::MulAdd(f3, part.load(r3 + i), hn::MulAdd(f2, part.load(r2 + i), sum)), y + i);
    });
  }
  for (; k < row_count; ++k) add_scaled(y, factors[k], rows[k], count);
}

inline void multiply_rows(const double* const* rows, const double* x, std::size_t row_count,
                          std::size_t count, double* products) {
  std::size_t k = 0;
  for (; k + 4 <= row_count; k += 4) {
    auto s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
    for_each_vector(count, [&](auto part, std::size_t i) HWY_ATTR {
      const auto entries = part.load(x + i);
      const auto add = [&](std::size_t row, Doubles& sum) HWY_ATTR {
        sum = hn::MulAdd(part.load(rows[k + row] + i), entries, sum);
      };
      add(0, s0), add(1, s1), add(2, s2), add(3, s3);
    });
    products[k] = sum_of(s0), products[k + 1] = sum_of(s1);
    products[k + 2] = sum_of(s2), products[k + 3] = sum_of(s3);
  }
  for (; k < row_count; ++k) products[k] = dot(rows[k], x, count);
}

inline void add_squares(double* y, double factor, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto entries = part.load(x + i);
    part.store(hn::MulAdd(hn::Mul(all(factor), entries), entries, part.load(y + i)), y + i);
  });
}

inline void mix(double* x, double* y, const Mixture& mixture, std::size_t count) {
  for_each_vector(count, [=, m = mixture](auto part, std::size_t i) HWY_ATTR {
    const auto first = part.load(x + i);
    const auto second = part.load(y + i);
    part.store(hn::MulAdd(all(m.xy), second, hn::Mul(all(m.xx), first)), x + i);
    part.store(hn::MulAdd(all(m.yx), first, hn::Mul(all(m.yy), second)), y + i);
  });
}

inline void scale(double* y, double factor, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(hn::Mul(all(factor), part.load(y + i)), y + i);
  });
}

inline void invert_roots(double* y, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(hn::Div(all(1), hn::Sqrt(part.load(x + i))), y + i);
  });
}
