// Solving with a triangular factor and updating it, a group of rows at a time.
// routines.cpp includes this once for each instruction set.

// rest − a · b, fused where the instruction set can.
HWY_INLINE double less_product(double rest, double a, double b) {
#if HWY_NATIVE_FMA
  return __builtin_fma(-a, b, rest);
#else
  return rest - a * b;
#endif
}

// (rest − entry · latest) / pivot. Each unknown waits for the latest one, so that enters last, in
// one operation.
HWY_INLINE double next_unknown(double inverse_pivot, double rest, double entry, double latest) {
  return less_product(rest * inverse_pivot, entry * inverse_pivot, latest);
}

inline void solve_lower(PaddedMatrix upper, const double* inverse_pivots, double* x) {
  // Leading zeros stay, which makes a unit vector a third of the work on average.
  std::size_t zeros = 0;
  while (zeros < upper.size && x[zeros] == 0) ++zeros;
  for (std::size_t first = zeros - zeros % group_size; first < upper.size; first += group_size) {
    const double* rows = upper.entries + first * upper.stride;
    std::array<double, group_size> solved;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < group_size; ++k) {
      double rest = x[first + k];
#pragma GCC unroll 8
      for (std::size_t m = 0; m + 1 < k; ++m)
        rest = less_product(rest, rows[m * upper.stride + first + k], solved[m]);
      x[first + k] = solved[k] =
          k == 0 ? rest * inverse_pivots[first + k]
                 : next_unknown(inverse_pivots[first + k], rest,
                                rows[(k - 1) * upper.stride + first + k], solved[k - 1]);
    }
    for (std::size_t j = first + group_size; j < upper.size; j += hn::Lanes(Tag())) {
      auto rest = Whole::load(x + j);
#pragma GCC unroll 8
      for (std::size_t k = 0; k < group_size; ++k)
        rest = hn::NegMulAdd(Whole::load(rows + k * upper.stride + j), all(solved[k]), rest);
      Whole::store(rest, x + j);
    }
  }
}

inline void solve_upper(PaddedMatrix upper, const double* inverse_pivots, double* x) {
  for (std::size_t end = whole_groups(upper.size); end > 0; end -= group_size) {
    const std::size_t first = end - group_size;
    const double* rows = upper.entries + first * upper.stride;
    std::array<double, group_size> solved{};
    if (end < upper.size) group_products(rows, upper.stride, x, end, upper.size, solved.data());
#pragma GCC unroll 8
    for (std::size_t step = 1; step <= group_size; ++step) {
      const std::size_t k = group_size - step;
      double rest = x[first + k] - solved[k];
#pragma GCC unroll 8
      for (std::size_t m = group_size - 1; m > k + 1; --m)
        rest = less_product(rest, rows[k * upper.stride + first + m], solved[m]);
      x[first + k] = solved[k] =
          step == 1 ? rest * inverse_pivots[first + k]
                    : next_unknown(inverse_pivots[first + k], rest,
                                   rows[k * upper.stride + first + k + 1], solved[k + 1]);
    }
  }
}

// Each row's Givens rotation is found on the diagonal block. The rest of the group's rows then take
// all eight in one pass.
inline void rotate_in(PaddedMatrix upper, std::size_t first, double* x) {
  for (first -= first % group_size; first < upper.size; first += group_size) {
    double* rows = upper.entries + first * upper.stride;
    std::array<double, group_size> head, cosines, sines;
    std::copy_n(x + first, group_size, head.begin());
#pragma GCC unroll 8
    for (std::size_t k = 0; k < group_size; ++k) {
      double* row = rows + k * upper.stride + first;
      cosines[k] = 1, sines[k] = 0;
      if (head[k] == 0) continue;
      const double square = row[k] * row[k] + head[k] * head[k];
      // The next row waits for this one, so the root and the division run side by side.
      const double length = std::sqrt(square);
      const double inverse_length = length * (1 / square);
      const double pivot = std::exchange(row[k], length);
      cosines[k] = pivot * inverse_length, sines[k] = head[k] * inverse_length;
#pragma GCC unroll 8
      for (std::size_t m = k + 1; m < group_size; ++m) {
        const double entry = row[m];
        row[m] = less_product(cosines[k] * entry, -sines[k], head[m]);
        head[m] = less_product(pivot * head[m], head[k], entry) * inverse_length;
      }
    }
    for (std::size_t j = first + group_size; j < upper.size; j += hn::Lanes(Tag())) {
      auto rest = Whole::load(x + j);
#pragma GCC unroll 8
      for (std::size_t k = 0; k < group_size; ++k) {
        double* at = rows + k * upper.stride + j;
        const auto entries = Whole::load(at);
        Whole::store(hn::MulAdd(all(sines[k]), rest, hn::Mul(all(cosines[k]), entries)), at);
        rest = hn::MulSub(all(cosines[k]), rest, hn::Mul(all(sines[k]), entries));
      }
      Whole::store(rest, x + j);
    }
  }
}

// Gauss–Jordan elimination, which needs no pivoting on a positive definite matrix and no back
// substitution. Each column is one group, and the right-hand side follows the last.
inline double solve_small(double* columns, std::size_t size) {
  const Tag d;
  double* x = columns + size * group_size;
  HWY_ALIGN std::array<double, group_size> pivots{1, 1, 1, 1, 1, 1, 1, 1};
  for (std::size_t k = 0; k < size; ++k) pivots[k] = least_pivot * columns[k * group_size + k];
  double form = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const double* column = columns + k * group_size;
    const double pivot = pivots[k] = std::max(column[k], pivots[k]);
    form += x[k] * (x[k] / pivot);
    for (std::size_t lane = 0; lane < size; lane += hn::Lanes(d)) {
      const auto is_pivot_row =
          hn::Eq(hn::Iota(d, static_cast<double>(lane)), all(static_cast<double>(k)));
      const auto ratios =
          hn::IfThenZeroElse(is_pivot_row, hn::Div(Whole::load(column + lane), all(pivot)));
      for (double* later = columns + (k + 1) * group_size; later <= x; later += group_size)
        Whole::store(hn::NegMulAdd(ratios, all(later[k]), Whole::load(later + lane)), later + lane);
    }
  }
  for (std::size_t k = 0; k < size; ++k) x[k] /= pivots[k];
  return form;
}
