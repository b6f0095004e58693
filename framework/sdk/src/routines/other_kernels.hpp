// The pieces from which a pass over any other kernel than one Gaussian is put together.
// routines.cpp includes this once for each instruction set.

// `term` adds to a sum what one coordinate of the centres and of the input give, at that one's
// weight.
template <class Term>
HWY_INLINE void sum_over_coordinates(CentrePass pass, double* results, const Term& term) {
  for (std::size_t i = 0; i < pass.count; i += hn::Lanes(Tag())) {
    const double* centre =
        pass.centres + i / group_size * group_size * pass.dimension + i % group_size;
    auto sum = all(0);
    for (std::size_t l = 0; l < pass.dimension; ++l) {
      sum = term(sum, Whole::load(centre + l * group_size), pass.input[l],
                 pass.input_weights != nullptr ? pass.input_weights[l] : 1);
    }
    Whole::store(sum, results + i);
  }
}

// It subtracts first. ‖a‖² + ‖b‖² − 2aᵀb would lose the digits of close points.
inline void distances(CentrePass pass, double* squared_distances) {
  sum_over_coordinates(pass, squared_distances,
                       [](Doubles sum, Doubles centre, double input, double weight) HWY_ATTR {
                         const auto gap = hn::Sub(centre, all(input));
                         return hn::MulAdd(hn::Mul(all(weight), gap), gap, sum);
                       });
}

inline void products(CentrePass pass, double* results) {
  sum_over_coordinates(pass, results,
                       [](Doubles sum, Doubles centre, double input, double weight)
                           HWY_ATTR { return hn::MulAdd(centre, all(weight * input), sum); });
}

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
