// The pieces from which a pass over any other kernel than one Gaussian is put together.
// routines.cpp includes this once for each instruction set.

// With t = −log₂(e) d² / 2σ², a Laplace kernel's exponent −log₂(e) d / σ is −√(−2 log₂(e) t).
inline void add_radial(RadialTerm term, double weight, double* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag())) {
    auto t = hn::Mul(Whole::load(term.squared_distances + i),
                     hn::Mul(Whole::load(term.rates + i), all(term.sharpness)));
    if (term.is_laplace) t = hn::Neg(hn::Sqrt(hn::Mul(t, all(-2 * std::numbers::log2e))));
    Whole::store(hn::MulAdd(all(weight), power_of_two(t), Whole::load(values + i)), values + i);
  }
}

// By repeated squaring.
inline void add_powers(const double* bases, double offset, std::size_t degree, double weight,
                       double* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += hn::Lanes(Tag())) {
    auto square = hn::Add(Whole::load(bases + i), all(offset));
    auto power = all(weight);
    for (std::size_t rest = degree; rest > 0; rest /= 2) {
      if (rest % 2 == 1) power = hn::Mul(power, square);
      square = hn::Mul(square, square);
    }
    Whole::store(hn::Add(Whole::load(values + i), power), values + i);
  }
}
