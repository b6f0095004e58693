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

inline void multiply(PaddedMatrix a, const double* x, bool upwards, double* product) {
  for (std::size_t done = 0; done < a.size; done += group_size) {
    const std::size_t i = upwards ? whole_groups(a.size) - group_size - done : done;
    group_products(a.entries + i * a.stride, a.stride, x, 0, a.size, product + i);
  }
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
    // A vector that ends with the stride has brought in the first entry of the next row.
    if (j == a.stride) to[j - 1] = 0;
  }
  std::fill_n(a.entries + (a.size - 1) * a.stride, a.size, 0);
}

// Four rows at a time. Each entry of V serves twice, for its row's sum and for its column's.
inline void settle_and_multiply(const OwingMatrix& a, const double* x, double* product) {
  const PaddedMatrix half = a.half;
  const double weight = a.weight;
  const double* z = a.z;
  const std::size_t lanes = hn::Lanes(Tag());
  // The share of an entry of z zᵀ that V takes, from the left of the diagonal to its right.
  static constexpr std::array<double, 2 * group_size> shares{0,   0, 0, 0, 0, 0, 0, 0,
                                                             0.5, 1, 1, 1, 1, 1, 1, 1};
  std::fill_n(product, whole_groups(half.size), 0);
  for (std::size_t i = 0; i < half.size; i += 4) {
    double* rows = half.entries + i * half.stride;
    const std::size_t stride = half.stride;
    const auto z0 = all(weight * z[i]), z1 = all(weight * z[i + 1]), z2 = all(weight * z[i + 2]),
               z3 = all(weight * z[i + 3]);
    const auto x0 = all(x[i]), x1 = all(x[i + 1]), x2 = all(x[i + 2]), x3 = all(x[i + 3]);
    auto s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
    const auto visit = [&](std::size_t j, auto meets_diagonal) HWY_ATTR {
      const auto xs = Whole::load(x + j);
      const auto zs = Whole::load(z + j);
      auto columns = Whole::load(product + j);
      const auto row = [&](std::size_t k, Doubles zk, Doubles xk, Doubles& sum) HWY_ATTR {
        if constexpr (meets_diagonal)
          zk = hn::Mul(zk, Whole::load(&shares[group_size + j - i - k]));
        const auto entries = hn::MulAdd(zk, zs, Whole::load(rows + k * stride + j));
        Whole::store(entries, rows + k * stride + j);
        sum = hn::MulAdd(entries, xs, sum);
        columns = hn::MulAdd(entries, xk, columns);
      };
      row(0, z0, x0, s0), row(1, z1, x1, s1), row(2, z2, x2, s2), row(3, z3, x3, s3);
      Whole::store(columns, product + j);
    };
    std::size_t j = i / lanes * lanes;
    for (; j < i + 4; j += lanes) visit(j, std::true_type());
    for (; j < half.size; j += lanes) visit(j, std::false_type());
    product[i] += sum_of(s0), product[i + 1] += sum_of(s1);
    product[i + 2] += sum_of(s2), product[i + 3] += sum_of(s3);
  }
}

inline void multiply_roughly(const std::uint16_t* rows, std::size_t stride, const float* x,
                             std::size_t size, double* product) {
  const hn::CappedTag<float, 2 * group_size> d;
  const hn::Rebind<std::uint16_t, decltype(d)> shorts;
  const hn::RebindToSigned<decltype(d)> integers;
  for (std::size_t i = 0; i < size; i += 4) {
    auto s0 = hn::Zero(d), s1 = s0, s2 = s0, s3 = s0;
    for (std::size_t j = 0; j < size; j += hn::Lanes(d)) {
      const auto factors = hn::LoadU(d, x + j);
      const auto add = [&](std::size_t k, auto& sum) HWY_ATTR {
        const auto entries =
            hn::PromoteTo(integers, hn::LoadU(shorts, rows + (i + k) * stride + j));
        sum = hn::MulAdd(hn::ConvertTo(d, entries), factors, sum);
      };
      add(0, s0), add(1, s1), add(2, s2), add(3, s3);
    }
    const auto total = [&](auto sum) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(d, sum)); };
    product[i] = total(s0), product[i + 1] = total(s1);
    product[i + 2] = total(s2), product[i + 3] = total(s3);
  }
}
