// Matrices over a dictionary's atoms, a group of rows at a time.
// routines.cpp includes this once for each instruction set.

// sums[k] = the product of row k of a group with x, over the columns from `first` up to `end`.
HWY_INLINE void group_products(const double* rows, std::size_t stride, const double* x,
                               std::size_t first, std::size_t end, double* sums) {
  auto s0 = all(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
  // Backwards, since in a back substitution the first entries of x are the last to be known.
  for (std::size_t j = whole_groups(end); j > first;) {
    j -= hn::Lanes(Tag());
    const auto entries = Whole::load(x + j);
    const auto add = [&](std::size_t k, Doubles& sum) HWY_ATTR {
      sum = hn::MulAdd(Whole::load(rows + k * stride + j), entries, sum);
    };
    add(0, s0), add(1, s1), add(2, s2), add(3, s3), add(4, s4), add(5, s5), add(6, s6), add(7, s7);
  }
  sums[0] = sum_of(s0), sums[1] = sum_of(s1), sums[2] = sum_of(s2), sums[3] = sum_of(s3);
  sums[4] = sum_of(s4), sums[5] = sum_of(s5), sums[6] = sum_of(s6), sums[7] = sum_of(s7);
}

inline void multiply(PaddedMatrix a, const double* x, double* product) {
  for (std::size_t i = 0; i < a.size; i += group_size)
    group_products(a.entries + i * a.stride, a.stride, x, 0, a.size, product + i);
}

// From the last row up, since a product has mostly just left that one in the cache.
inline void add_outer(PaddedMatrix a, double factor, const double* x) {
  for (std::size_t end = whole_groups(a.size); end > 0; end -= 4) {
    double* rows = a.entries + (end - 4) * a.stride;
    const auto f0 = all(factor * x[end - 4]), f1 = all(factor * x[end - 3]),
               f2 = all(factor * x[end - 2]), f3 = all(factor * x[end - 1]);
    for (std::size_t j = 0; j < a.size; j += hn::Lanes(Tag())) {
      const auto entries = Whole::load(x + j);
      const auto add = [&](std::size_t k, Doubles weight) HWY_ATTR {
        double* at = rows + k * a.stride + j;
        Whole::store(hn::MulAdd(weight, entries, Whole::load(at)), at);
      };
      add(0, f0), add(1, f1), add(2, f2), add(3, f3);
    }
  }
}

inline void blend(PaddedMatrix a, double weight, const double* other, std::size_t other_stride) {
  for (std::size_t i = 0; i < a.size; ++i) {
    double* row = a.entries + i * a.stride;
    for (std::size_t j = 0; j < a.size; j += hn::Lanes(Tag())) {
      const auto kept = hn::Mul(all(weight), Whole::load(row + j));
      Whole::store(hn::MulAdd(all(1 - weight), Whole::load(other + i * other_stride + j), kept),
                   row + j);
    }
  }
}

// The stride is more than the size, so each row ends in a zero to move in.
inline void remove(PaddedMatrix a, std::size_t index, bool upper_only) {
  const Tag d;
  const std::size_t split = index / hn::Lanes(d) * hn::Lanes(d);
  const auto stays = hn::FirstN(d, index - split);
  for (std::size_t i = 0; i + 1 < a.size; ++i) {
    double* to = a.entries + i * a.stride;
    const double* from = i < index ? to : to + a.stride;
    std::size_t j = i < index ? split : (upper_only ? i / hn::Lanes(d) * hn::Lanes(d) : 0);
    for (; j < split; j += hn::Lanes(d)) Whole::store(Whole::load(from + j), to + j);
    if (j == split) {
      Whole::store(hn::IfThenElse(stays, Whole::load(from + j), Whole::load(from + j + 1)), to + j);
      j += hn::Lanes(d);
    }
    for (; j < a.size; j += hn::Lanes(d)) Whole::store(Whole::load(from + j + 1), to + j);
  }
  std::fill_n(a.entries + (a.size - 1) * a.stride, a.size, 0);
}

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
  for (std::size_t first = 0; first < upper.size; first += group_size) {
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
