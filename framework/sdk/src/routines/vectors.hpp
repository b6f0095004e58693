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
