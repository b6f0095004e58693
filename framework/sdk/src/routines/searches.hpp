// Searches through a dictionary's atoms. A branch that depends on the data costs as much as
// dozens of vector operations, so these take few.
// routines.cpp includes this once for each instruction set.

inline bool any_less(const double* a, const double* b, std::size_t count) {
  constexpr std::size_t stretch = 128;
  for (std::size_t first = 0; first < count; first += stretch) {
    auto found = hn::FirstN(Tag(), 0);
    for_each_vector(std::min(stretch, count - first), [&](auto part, std::size_t i) HWY_ATTR {
      found = hn::Or(found, hn::Lt(part.load(a + first + i), part.load(b + first + i)));
    });
    if (!hn::AllFalse(Tag(), found)) return true;
  }
  return false;
}

// Without `old`, entry i is tᵢ = (xᵢ < old ? xᵢ : xᵢ₊₁). With `fresh` too, it is fresh clamped to
// [tᵢ₋₁, tᵢ]. So nothing is searched for.
inline void replace_in_sorted(double* x, std::size_t count, double old, double fresh) {
  const std::size_t lanes = hn::Lanes(Tag());
  const auto without_old = [&](std::size_t i) {
    return i + 1 == count ? HUGE_VAL : x[i + (x[i] < old ? 0 : 1)];
  };
  const auto replaced = [&](std::size_t i) HWY_ATTR {
    const auto before = Whole::load(x + i - 1), own = Whole::load(x + i);
    const auto low = hn::IfThenElse(hn::Lt(before, all(old)), before, own);
    const auto high = hn::IfThenElse(hn::Lt(own, all(old)), own, Whole::load(x + i + 1));
    return hn::Max(low, hn::Min(high, all(fresh)));
  };
  if (count < lanes + 2) {
    double low = -HUGE_VAL;
    for (std::size_t i = 0; i < count; ++i) {
      const double high = without_old(i);
      x[i] = std::max(std::exchange(low, high), std::min(high, fresh));
    }
    return;
  }
  // Nothing is stored before all that needs it has been read. The last vector may overlap another.
  const double first = std::min(without_old(0), fresh);
  const double last = std::max(without_old(count - 2), fresh);
  const auto end = replaced(count - 1 - lanes);
  auto ready = replaced(1);
  std::size_t i = 1;
  for (; i + 2 * lanes < count; i += lanes) {
    const auto next = replaced(i + lanes);
    Whole::store(ready, x + i);
    ready = next;
  }
  Whole::store(ready, x + i);
  Whole::store(end, x + count - 1 - lanes);
  x[0] = first, x[count - 1] = last;
}

// The most of `start` and of sign · xᵢ. NaNs are passed over.
template <int sign>
HWY_INLINE double most_of(const double* x, std::size_t count, double start) {
  const std::size_t lanes = hn::Lanes(Tag());
  auto m0 = all(start), m1 = m0, m2 = m0, m3 = m0;
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    const auto keep = [&](std::size_t at, Doubles& most) HWY_ATTR {
      const auto entries = sign > 0 ? Whole::load(x + at) : hn::Neg(Whole::load(x + at));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
      most = hn::Max(entries, most);  // which gives its second argument if one is NaN
#else
      most = hn::IfThenElse(hn::Gt(entries, most), entries, most);
#endif
    };
    keep(i, m0), keep(i + lanes, m1), keep(i + 2 * lanes, m2), keep(i + 3 * lanes, m3);
  }
  double most = hn::GetLane(hn::MaxOfLanes(Tag(), hn::Max(hn::Max(m0, m1), hn::Max(m2, m3))));
  for (; i < count; ++i) most = std::max(most, sign * x[i]);
  return most;
}

inline double largest(const double* x, std::size_t count) { return most_of<1>(x, count, 0); }

// Finding the value and then its place is quicker than keeping track of both.
inline std::size_t least(const double* x, std::size_t count) {
  const double value = -most_of<-1>(x, count, -HUGE_VAL);
  const std::size_t lanes = hn::Lanes(Tag());
  const auto matches = [&](std::size_t at)
                           HWY_ATTR { return hn::Eq(Whole::load(x + at), all(value)); };
  std::size_t i = 0;
  for (; i + 2 * lanes <= count; i += 2 * lanes) {
    if (!hn::AllFalse(Tag(), hn::Or(matches(i), matches(i + lanes)))) break;
  }
  for (; i < count; ++i) {
    if (x[i] == value) return i;
  }
  return 0;
}

// The least ratio so far in each lane, as its two terms. To compare crosswise needs no division.
struct LeastRatios {
  Doubles tops, bottoms, places;

  HWY_INLINE void see(Doubles top, Doubles bottom, Doubles place) {
    const auto is_lower = hn::Lt(hn::Mul(top, bottoms), hn::Mul(tops, bottom));
    tops = hn::IfThenElse(is_lower, top, tops);
    bottoms = hn::IfThenElse(is_lower, bottom, bottoms);
    places = hn::IfThenElse(is_lower, place, places);
  }
  [[nodiscard]] HWY_INLINE Doubles ratios() const { return hn::Div(tops, bottoms); }
  [[nodiscard]] HWY_INLINE Doubles places_of(Doubles ratio) const {
    return hn::IfThenElse(hn::Eq(ratios(), ratio), places, all(HUGE_VAL));
  }
};

inline std::size_t least_ratio(const double* a, const double* b, std::size_t count) {
  const std::size_t lanes = hn::Lanes(Tag());
  LeastRatios r0{all(HUGE_VAL), all(1), all(0)}, r1 = r0, r2 = r0;
  auto here = hn::Iota(Tag(), 0);
  // Lanes beyond the end give 0 / 0, which is never lower.
  const auto see = [&](auto part, std::size_t i, LeastRatios& least) HWY_ATTR {
    least.see(hn::Abs(part.load(a + i)), hn::Abs(part.load(b + i)), here);
    here = hn::Add(here, all(static_cast<double>(lanes)));
  };
  std::size_t first = 0;
  for (; first + 3 * lanes <= count; first += 3 * lanes)
    see(Whole(), first, r0), see(Whole(), first + lanes, r1), see(Whole(), first + 2 * lanes, r2);
  for_each_vector(count - first,
                  [&](auto part, std::size_t i) HWY_ATTR { see(part, first + i, r0); });
  const auto lowest =
      hn::MinOfLanes(Tag(), hn::Min(r0.ratios(), hn::Min(r1.ratios(), r2.ratios())));
  const double place = hn::GetLane(hn::MinOfLanes(
      Tag(), hn::Min(r0.places_of(lowest), hn::Min(r1.places_of(lowest), r2.places_of(lowest)))));
  return place < HUGE_VAL ? static_cast<std::size_t>(place) : 0;
}

HWY_INLINE bool exceeds(Doubles product, Doubles norm, double limit) {
  const auto over = hn::Gt(hn::Mul(product, product), hn::Mul(all(limit), norm));
  return !hn::AllFalse(Tag(), hn::And(over, hn::Gt(norm, all(0))));
}

inline bool any_coherent(const double* const* rows, const double* candidate, std::size_t row_count,
                         std::size_t count, double limit) {
  const std::size_t lanes = hn::Lanes(Tag());
  std::size_t first = 0;
  // Four vectors at once keep the multipliers busy.
  for (; first + 4 * lanes <= count; first += 4 * lanes) {
    auto p0 = all(0), p1 = p0, p2 = p0, p3 = p0, n0 = p0, n1 = p0, n2 = p0, n3 = p0;
    for (std::size_t row = 0; row < row_count; ++row) {
      const auto add = [&](std::size_t vector, Doubles& product, Doubles& norm) HWY_ATTR {
        const auto f = Whole::load(rows[row] + first + vector * lanes);
        product = hn::MulAdd(f, all(candidate[row]), product);
        norm = hn::MulAdd(f, f, norm);
      };
      add(0, p0, n0), add(1, p1, n1), add(2, p2, n2), add(3, p3, n3);
    }
    if (exceeds(p0, n0, limit) || exceeds(p1, n1, limit) || exceeds(p2, n2, limit) ||
        exceeds(p3, n3, limit))
      return true;
  }
  bool found = false;
  for_each_vector(count - first, [&](auto part, std::size_t i) HWY_ATTR {
    auto product = all(0), norm = product;
    for (std::size_t row = 0; row < row_count; ++row) {
      const auto f = part.load(rows[row] + first + i);
      product = hn::MulAdd(f, all(candidate[row]), product);
      norm = hn::MulAdd(f, f, norm);
    }
    found = exceeds(product, norm, limit) || found;
  });
  return found;
}

inline constexpr std::size_t shortlist = 2 * group_size;

// The entry of a shortlist that has `wanted` − 1 greater ones, or with ties the least that has
// fewer.
HWY_INLINE double cutoff(const double* entries, std::size_t wanted) {
  const hn::RebindToSigned<Tag> integers;
  auto lowest = all(HUGE_VAL);
  for (std::size_t lane = 0; lane < shortlist; lane += hn::Lanes(Tag())) {
    const auto own = Whole::load(entries + lane);
    auto places = hn::Set(integers, static_cast<std::int64_t>(wanted));
#pragma GCC unroll 16
    for (std::size_t i = 0; i < shortlist; ++i)  // a true comparison is −1
      places = hn::Add(places,
                       hn::BitCast(integers, hn::VecFromMask(Tag(), hn::Gt(all(entries[i]), own))));
    lowest =
        hn::Min(lowest, hn::IfThenElse(hn::RebindMask(Tag(), hn::Gt(places, hn::Zero(integers))),
                                       own, all(HUGE_VAL)));
  }
  return hn::GetLane(hn::MinOfLanes(Tag(), lowest));
}

// Writes the scores, and the largest in each place of a shortlist. A NaN, and what fills the last
// shortlist, counts as −∞.
template <class Score>
HWY_INLINE void score_by_places(const Score& score, std::size_t count, double* scores,
                                double* best) {
  const auto write = [&](Doubles raw, auto is_kept, std::size_t i) HWY_ATTR {
    const auto entries = hn::IfThenElse(is_kept, raw, all(-HUGE_VAL));
    Whole::store(entries, scores + i);
    return entries;
  };
  const auto whole_vector = [&](std::size_t i) HWY_ATTR {
    const auto raw = score(Whole(), i);
    return write(raw, hn::Eq(raw, raw), i);
  };
  const auto last_vector = [&](std::size_t i) HWY_ATTR {
    const std::size_t left = std::min(count - std::min(count, i), hn::Lanes(Tag()));
    const auto raw = score(Partial{left}, i);
    return write(raw, hn::And(hn::Eq(raw, raw), hn::FirstN(Tag(), left)), i);
  };
  const std::size_t whole = count / shortlist * shortlist;
  for (std::size_t lane = 0; lane < group_size; lane += hn::Lanes(Tag())) {
    auto even = last_vector(whole + lane);
    auto odd = last_vector(whole + lane + group_size);
    for (std::size_t i = lane; i < whole; i += shortlist) {
      even = hn::Max(even, whole_vector(i));
      odd = hn::Max(odd, whole_vector(i + group_size));
    }
    Whole::store(even, best + lane);
    Whole::store(odd, best + lane + group_size);
  }
}

// Lists the atoms whose scores reach `bound`, in order. Returns how many there are, and lists
// none if that is more than a shortlist.
HWY_INLINE std::size_t list_candidates(const double* scores, std::size_t count, double bound,
                                       std::size_t* atoms) {
  // A bit for each atom, in the words that have any.
  std::array<std::uint64_t, 2 * shortlist> words;
  std::array<std::size_t, 2 * shortlist> starts;
  std::size_t used = 0;
  std::size_t total = 0;
  for (std::size_t first = 0; first < count; first += 64) {
    std::uint64_t word = 0;
    const std::size_t length = std::min<std::size_t>(count - first, 64);
    const auto mark = [&](std::size_t i) HWY_ATTR {
      std::array<std::uint8_t, 8> bits;
      hn::StoreMaskBits(Tag(), hn::Ge(Whole::load(scores + first + i), all(bound)), bits.data());
      word |= std::uint64_t{bits[0]} << i;
    };
    if (length == 64) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < 64; i += hn::Lanes(Tag())) mark(i);
    } else {
      for (std::size_t i = 0; i < length; i += hn::Lanes(Tag())) mark(i);
    }
    words[used] = word;
    starts[used] = first;
    used += word != 0 ? 1 : 0;
    total += std::popcount(word);
    if (total > shortlist) return total;
  }
  words[used] = 0;
  std::uint64_t left = words[0];
  for (std::size_t i = 0, at = 0; i < total; ++i) {
    atoms[i] = starts[at] + std::countr_zero(left);
    left &= left - 1;
    const std::uint64_t is_spent = left == 0 ? 1 : 0;
    left |= words[at + 1] & (0 - is_spent);
    at += is_spent;
  }
  return total;
}

// Atoms are dealt into 16 places. The `wanted` best of the places' largest scores bound the
// answer from below, which leaves about nine candidates for seven.
inline bool largest_scores(const double* a, const double* b, std::size_t count, std::size_t wanted,
                           double* scratch, std::size_t* found) {
  HWY_ALIGN std::array<double, shortlist> scores;
  const auto entry = [=](auto part, std::size_t i) HWY_ATTR { return part.load(a + i); };
  const auto product = [=](auto part, std::size_t i)
                           HWY_ATTR { return hn::Mul(part.load(a + i), part.load(b + i)); };
  b == nullptr ? score_by_places(entry, count, scratch, scores.data())
               : score_by_places(product, count, scratch, scores.data());
  std::array<std::size_t, shortlist> atoms;
  atoms.fill(count);  // whose score is −∞
  if (list_candidates(scratch, count, cutoff(scores.data(), wanted), atoms.data()) > shortlist)
    return false;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < shortlist; ++i) scores[i] = scratch[atoms[i]];
  const double last = cutoff(scores.data(), wanted);
  std::size_t kept = 0;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < shortlist; ++i) {
    found[kept] = atoms[i];
    kept += scores[i] >= last ? 1 : 0;
  }
  return kept == wanted && last > -HUGE_VAL;
}
