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
  auto sums = all(0);
  for_each_vector(count, [&](auto part, std::size_t i) HWY_ATTR {
    sums = hn::MulAdd(part.load(a + i), part.load(b + i), sums);
  });
  return sum_of(sums);
}

inline void add_scaled(double* y, double factor, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(hn::MulAdd(all(factor), part.load(x + i), part.load(y + i)), y + i);
  });
}

inline void add_squares(double* y, const double* x, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto entries = part.load(x + i);
    part.store(hn::MulAdd(entries, entries, part.load(y + i)), y + i);
  });
}

inline void rotate(double* x, double* y, double cosine, double sine, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto first = part.load(x + i);
    const auto second = part.load(y + i);
    part.store(hn::MulAdd(all(sine), second, hn::Mul(all(cosine), first)), x + i);
    part.store(hn::NegMulAdd(all(sine), first, hn::Mul(all(cosine), second)), y + i);
  });
}

inline void scale(double* y, double factor, std::size_t count) {
  for_each_vector(count, [=](auto part, std::size_t i) HWY_ATTR {
    part.store(hn::Mul(all(factor), part.load(y + i)), y + i);
  });
}
