// Gentleman's update of UᵀDU, in passes that do not wait for a division.
// routines.cpp includes this once for each instruction set.
//
// Row i takes the head hᵢ that the rows before it have left of x, with a weight wᵢ. Row by row,
// each weight waits for a division in the row before. But h = U⁻ᵀx needs only the old U, and 1/wᵢ
// is 1 + Σ hₖ²/Dₖ over the earlier rows. So all the divisions can be made at once.

// Each row becomes kept · itself + taken · what is left of x.
struct RowShares {
  double *heads, *kept, *taken, *pivots;
};

HWY_INLINE void find_shares(const PaddedMatrix& a, const RowShares& shares) {
  const std::size_t padded = whole_groups(a.size);
  double* totals = shares.kept;
  for (std::size_t i = 0; i < padded; i += hn::Lanes(Tag())) {
    const auto heads = Whole::load(shares.heads + i);
    Whole::store(hn::Div(hn::Mul(heads, heads), Whole::load(shares.pivots + i)), totals + i);
  }
  double total = 1;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < padded; ++i) total += std::exchange(totals[i], total);
  for (std::size_t i = 0; i < padded; i += hn::Lanes(Tag())) {
    const auto heads = Whole::load(shares.heads + i), old = Whole::load(shares.pivots + i);
    const auto weighted = hn::Div(heads, Whole::load(totals + i));
    const auto pivots = hn::MulAdd(weighted, heads, old);
    Whole::store(pivots, shares.pivots + i);
    Whole::store(hn::Div(old, pivots), shares.kept + i);
    Whole::store(hn::Div(weighted, pivots), shares.taken + i);
  }
}

struct Four {
  Doubles a, b, c, d;
};

// Four rows at a time. What that leaves on and below the diagonal means nothing.
HWY_INLINE void update_rows(const PaddedMatrix& a, const RowShares& shares, double* x) {
  const std::size_t lanes = hn::Lanes(Tag());
  for (std::size_t i = 0; i < a.size; i += 4) {
    double* rows = a.entries + i * a.stride;
    const auto four = [&](const double* numbers) HWY_ATTR {
      return Four{all(numbers[i]), all(numbers[i + 1]), all(numbers[i + 2]), all(numbers[i + 3])};
    };
    const Four heads = four(shares.heads), kept = four(shares.kept), taken = four(shares.taken);
    for (std::size_t j = i / lanes * lanes; j < a.size; j += lanes) {
      auto rest = Whole::load(x + j);
      const auto row = [&](std::size_t k, Doubles Four::*own) HWY_ATTR {
        double* at = rows + k * a.stride + j;
        const auto entries = Whole::load(at);
        Whole::store(hn::MulAdd(taken.*own, rest, hn::Mul(kept.*own, entries)), at);
        rest = hn::NegMulAdd(heads.*own, entries, rest);
      };
      row(0, &Four::a), row(1, &Four::b), row(2, &Four::c), row(3, &Four::d);
      Whole::store(rest, x + j);
    }
  }
}

// `work` has five padded vectors, which start as ones. The first stays so, and so does the last
// one's padding.
inline void add_and_solve(PaddedMatrix a, double* work, double* x) {
  const std::size_t padded = whole_groups(a.size);
  const RowShares shares{work + padded, work + 2 * padded, work + 3 * padded, work + 4 * padded};
  for (std::size_t i = 0; i < padded; i += hn::Lanes(Tag()))
    Whole::store(Whole::load(x + i), shares.heads + i);
  for (std::size_t i = 0; i < a.size; ++i) shares.pivots[i] = a.entries[i * a.stride + i];
  solve_lower(a, work, shares.heads);
  find_shares(a, shares);
  update_rows(a, shares, x);
  for (std::size_t i = 0; i < a.size; ++i) a.entries[i * a.stride + i] = shares.pivots[i];
  // What the rows have taken is D⁻¹U⁻ᵀx, for the new D and U.
  for (std::size_t i = 0; i < padded; i += hn::Lanes(Tag()))
    Whole::store(Whole::load(shares.taken + i), x + i);
  solve_upper(a, work, x);
}
