// Complex vectors, whose real and imaginary parts lie in turn.
// routines.cpp includes this once for each instruction set.

// `entries`, which were loaded from x + i, with the two parts of each number exchanged. A vector of
// one lane has only one of them, and loads the other.
HWY_INLINE Doubles exchanged([[maybe_unused]] Doubles entries, [[maybe_unused]] const double* x,
                             [[maybe_unused]] std::size_t i) {
#if HWY_TARGET == HWY_SCALAR
  return Whole::load(x + (i ^ 1U));
#else
  return hn::Reverse2(Tag(), entries);
#endif
}

// For the vector at i: `real` in the lanes of real parts, and `imag` in the others.
HWY_INLINE Doubles in_turn(double real, double imag, [[maybe_unused]] std::size_t i) {
#if HWY_TARGET == HWY_SCALAR
  return all(i % 2 == 0 ? real : imag);
#else
  return hn::OddEven(all(imag), all(real));
#endif
}

// A sum of products ab, kept by lanes until it is complete.
struct ComplexSum {
  Doubles real;
  Doubles imag;

  // With a sign of −1, it adds a b*.
  HWY_INLINE void add(Doubles a, Doubles b, Doubles exchanged_b, double sign, std::size_t i) {
    real = hn::MulAdd(a, hn::Mul(b, in_turn(1, -sign, i)), real);
    imag = hn::MulAdd(a, hn::Mul(exchanged_b, in_turn(sign, 1, i)), imag);
  }

  [[nodiscard]] HWY_INLINE Parts total() const { return {sum_of(real), sum_of(imag)}; }
};

inline Parts complex_dot(const double* a, const double* b, double sign, std::size_t count) {
  ComplexSum sum{all(0), all(0)};
  for_each_vector(2 * count, [&](auto part, std::size_t i) HWY_ATTR {
    const auto entries = part.load(b + i);
    sum.add(part.load(a + i), entries, exchanged(entries, b, i), sign, i);
  });
  return sum.total();
}

// rest + factor · x, or rest + factor · x* with a sign of −1.
HWY_INLINE Doubles plus_product(Doubles rest, Parts factor, Doubles x, Doubles exchanged_x,
                                double sign, std::size_t i) {
  // The signs go to x, since in a filter the factor is the last to be known.
  return hn::MulAdd(all(factor.imag), hn::Mul(exchanged_x, in_turn(-sign, 1, i)),
                    hn::MulAdd(all(factor.real), hn::Mul(x, in_turn(1, sign, i)), rest));
}

inline void complex_add_scaled(double* y, const double* factor_parts, const double* x, double sign,
                               std::size_t count) {
  const Parts factor{factor_parts[0], factor_parts[1]};
#if HWY_TARGET == HWY_SCALAR
  // Both parts are read before either is written, since y may be x.
  for (std::size_t i = 0; i < 2 * count; i += 2) {
    const Parts entry{x[i], sign * x[i + 1]};
    y[i] += factor.real * entry.real - factor.imag * entry.imag;
    y[i + 1] += factor.real * entry.imag + factor.imag * entry.real;
  }
#else
  for_each_vector(2 * count, [=](auto part, std::size_t i) HWY_ATTR {
    const auto entries = part.load(x + i);
    part.store(plus_product(part.load(y + i), factor, entries, exchanged(entries, x, i), sign, i),
               y + i);
  });
#endif
}

// Beyond the diagonal of row i: (row, x) = (kept · row + taken · x, x − head · row). The row is 0
// up to there, and stays so.
HWY_INLINE void exchange_with_row(double* row, double* x, std::size_t i, std::size_t size,
                                  double kept, Parts taken) {
  const Parts less_head{-x[2 * i], -x[2 * i + 1]};
  const std::size_t first = 2 * (i + 1);
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t j = first; j < 2 * size; j += 2) {
    const Parts entry{row[j], row[j + 1]};
    row[j] = kept * entry.real + taken.real * x[j] - taken.imag * x[j + 1];
    row[j + 1] = kept * entry.imag + taken.real * x[j + 1] + taken.imag * x[j];
    x[j] += less_head.real * entry.real - less_head.imag * entry.imag;
    x[j + 1] += less_head.real * entry.imag + less_head.imag * entry.real;
  }
#else
  const std::size_t lanes = hn::Lanes(Tag());
  auto is_before = hn::FirstN(Tag(), first % lanes);
  for (std::size_t j = first - first % lanes; j < 2 * size; j += lanes) {
    const auto entries = Whole::load(row + j);
    const auto xs = Whole::load(x + j);
    Whole::store(plus_product(xs, less_head, entries, exchanged(entries, row, j), 1, j), x + j);
    const auto mixed =
        plus_product(hn::Mul(all(kept), entries), taken, xs, exchanged(xs, x, j), 1, j);
    Whole::store(hn::IfThenZeroElse(is_before, mixed), row + j);
    is_before = hn::FirstN(Tag(), 0);
  }
#endif
}

// x = U⁻¹x, for the four unknowns of one group at a time.
HWY_INLINE void solve_unit_upper(const ComplexFactor& a, double* x) {
  constexpr std::size_t unknowns = group_size / 2;
  for (std::size_t end = a.stride; end > 0; end -= group_size) {
    const std::size_t first = end - group_size;
    const double* rows = a.upper + first / 2 * a.stride;
    ComplexSum s0{all(0), all(0)}, s1 = s0, s2 = s0, s3 = s0;
    // Backwards, since the first of the later unknowns are the last to be known.
    for (std::size_t j = a.stride; j > end;) {
      j -= hn::Lanes(Tag());
      const auto xs = Whole::load(x + j);
      const auto add = [&](std::size_t k, ComplexSum& sum) HWY_ATTR {
        sum.add(Whole::load(rows + k * a.stride + j), xs, exchanged(xs, x, j), 1, j);
      };
      add(0, s0), add(1, s1), add(2, s2), add(3, s3);
    }
    std::array<Parts, unknowns> solved{s0.total(), s1.total(), s2.total(), s3.total()};
#pragma GCC unroll 4
    for (std::size_t step = 1; step <= unknowns; ++step) {
      const std::size_t k = unknowns - step;
      const double* row = rows + k * a.stride + first;
      Parts rest{x[first + 2 * k] - solved[k].real, x[first + 2 * k + 1] - solved[k].imag};
#pragma GCC unroll 4
      for (std::size_t m = unknowns - 1; m > k; --m) {
        rest = {less_product(less_product(rest.real, row[2 * m], solved[m].real), -row[2 * m + 1],
                             solved[m].imag),
                less_product(less_product(rest.imag, row[2 * m], solved[m].imag), row[2 * m + 1],
                             solved[m].real)};
      }
      solved[k] = rest;
      x[first + 2 * k] = rest.real, x[first + 2 * k + 1] = rest.imag;
    }
  }
}

inline void complex_add_and_solve(const ComplexFactor& a, double* x, double* solution) {
  // Each row of U takes its part of x, and passes on the rest with a smaller weight.
  double weight = 1;
  for (std::size_t i = 0; i < a.size; ++i) {
    const Parts head{x[2 * i], x[2 * i + 1]};
    const double pivot = a.pivots[i] + weight * (head.real * head.real + head.imag * head.imag);
    const double kept = a.pivots[i] / pivot;
    const Parts taken{weight * head.real / pivot, -weight * head.imag / pivot};
    a.pivots[i] = pivot;
    weight *= kept;
    exchange_with_row(a.upper + i * a.stride, x, i, a.size, kept, taken);
    solution[2 * i] = taken.real, solution[2 * i + 1] = taken.imag;
  }
  // That has left D⁻¹U⁻ᴴx*, for the new D and U.
  solve_unit_upper(a, solution);
}
