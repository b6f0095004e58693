// An input against every centre.
// routines.cpp includes this once for each instruction set.

// `term` adds to a sum what one coordinate of the centres and of the input give, at that one's
// weight.
template <class Term>
HWY_INLINE void sum_over_coordinates(CentrePass pass, double* results, const Term& term) {
  const std::size_t lanes = hn::Lanes(Tag());
  const std::size_t dimension = pass.dimension;
  const auto weight = [&](std::size_t l) {
    return pass.input_weights != nullptr ? pass.input_weights[l] : 1;
  };
  std::size_t i = 0;
  // Four groups at once share each coordinate of the input, and the loop's own cost.
  for (; i + 4 * group_size <= pass.count; i += 4 * group_size) {
    for (std::size_t lane = 0; lane < group_size; lane += lanes) {
      const double* centre = pass.centres + i * dimension + lane;
      auto s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
      for (std::size_t l = 0; l < dimension; ++l) {
        const auto add = [&](std::size_t group, Doubles& sum) HWY_ATTR {
          sum = term(sum, Whole::load(centre + (group * dimension + l) * group_size), pass.input[l],
                     weight(l));
        };
        add(0, s0), add(1, s1), add(2, s2), add(3, s3);
      }
      double* to = results + i + lane;
      Whole::store(s0, to), Whole::store(s1, to + group_size);
      Whole::store(s2, to + 2 * group_size), Whole::store(s3, to + 3 * group_size);
    }
  }
  for (; i < pass.count; i += lanes) {
    const double* centre = pass.centres + i / group_size * group_size * dimension + i % group_size;
    auto sum = all(0);
    for (std::size_t l = 0; l < dimension; ++l)
      sum = term(sum, Whole::load(centre + l * group_size), pass.input[l], weight(l));
    Whole::store(sum, results + i);
  }
}

// It subtracts first. ‖a‖² + ‖b‖² − 2aᵀb would lose the digits of close points.
HWY_INLINE void plain_distances(CentrePass pass, double* squared_distances) {
  sum_over_coordinates(pass, squared_distances,
                       [](Doubles sum, Doubles centre, double input, double /*weight*/) HWY_ATTR {
                         const auto gap = hn::Sub(centre, all(input));
                         return hn::MulAdd(gap, gap, sum);
                       });
}

inline void distances(CentrePass pass, double* squared_distances) {
  if (pass.input_weights == nullptr) return plain_distances(pass, squared_distances);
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
