// Fourier transforms, with a signal in each lane.
// routines.cpp includes this once for each instruction set.
//
// The even and the odd values of a real signal are taken as the parts of a complex one of half the
// length, which Stockham's algorithm transforms. That needs no reordering: each stage reads one
// buffer and writes the other.

// One complex value of each signal. In memory, a group of real parts is followed by a group of
// imaginary ones.
struct Point {
  Doubles real, imag;

  static constexpr std::size_t size = 2 * group_size;
  static HWY_INLINE Point load(const double* from) {
    return {Whole::load(from), Whole::load(from + group_size)};
  }
  HWY_INLINE void store(double* to) const {
    Whole::store(real, to), Whole::store(imag, to + group_size);
  }
  HWY_INLINE Point operator+(const Point& other) const {
    return {hn::Add(real, other.real), hn::Add(imag, other.imag)};
  }
  HWY_INLINE Point operator-(const Point& other) const {
    return {hn::Sub(real, other.real), hn::Sub(imag, other.imag)};
  }
  HWY_INLINE Point operator*(const Point& other) const {
    return {hn::NegMulAdd(imag, other.imag, hn::Mul(real, other.real)),
            hn::MulAdd(imag, other.real, hn::Mul(real, other.imag))};
  }
};

// exp(−πjn / half) going forward, where the sign is 1, and its conjugate going back.
template <int sign>
HWY_INLINE Point turn(const FftPlan& plan, std::size_t n) {
  return {all(plan.turns[2 * n]), all(sign * plan.turns[2 * n + 1])};
}

// One stage splits each of `done` interleaved transforms into `radix` shorter ones. With m their
// length, value i of part k is Σ_q x(i + qm) exp(−2πjk (q / radix + i / (radix · m))).
struct Stage {
  const double* from;
  double* to;
  std::size_t done;
  std::size_t length;  // m

  // Calls butterfly(in, out) for value i of each transform. The inputs of one are `in_gap()` apart,
  // and its outputs `out_gap()`.
  template <class Butterfly>
  HWY_INLINE void for_each(std::size_t i, std::size_t radix, const Butterfly& butterfly) const {
    for (std::size_t at = 0; at < out_gap(); at += Point::size) {
      for (std::size_t lane = at; lane < at + group_size; lane += hn::Lanes(Tag()))
        butterfly(from + i * out_gap() + lane, to + i * radix * out_gap() + lane);
    }
  }
  [[nodiscard]] std::size_t out_gap() const { return done * Point::size; }
  [[nodiscard]] std::size_t in_gap() const { return length * out_gap(); }
};

template <int sign>
HWY_INLINE void split_in_four(const FftPlan& plan, const Stage stage) {
  const std::size_t in_gap = stage.in_gap(), out_gap = stage.out_gap();
  for (std::size_t i = 0; i < stage.length; ++i) {
    const std::size_t angle = 2 * i * stage.done;
    const Point t1 = turn<sign>(plan, angle), t2 = turn<sign>(plan, 2 * angle),
                t3 = turn<sign>(plan, 3 * angle);
    stage.for_each(i, 4, [&](const double* in, double* out) HWY_ATTR {
      const Point a = Point::load(in), b = Point::load(in + in_gap),
                  c = Point::load(in + 2 * in_gap), d = Point::load(in + 3 * in_gap);
      const Point even = a + c, odd = b + d, near = a - c, far = sign > 0 ? b - d : d - b;
      (even + odd).store(out);
      (Point{hn::Add(near.real, far.imag), hn::Sub(near.imag, far.real)} * t1).store(out + out_gap);
      ((even - odd) * t2).store(out + 2 * out_gap);
      (Point{hn::Sub(near.real, far.imag), hn::Add(near.imag, far.real)} * t3)
          .store(out + 3 * out_gap);
    });
  }
}

template <int sign>
HWY_INLINE void split_in_two(const FftPlan& plan, const Stage stage) {
  for (std::size_t i = 0; i < stage.length; ++i) {
    const Point twiddle = turn<sign>(plan, 2 * i * stage.done);
    stage.for_each(i, 2, [&](const double* in, double* out) HWY_ATTR {
      const Point a = Point::load(in), b = Point::load(in + stage.in_gap());
      (a + b).store(out);
      ((a - b) * twiddle).store(out + stage.out_gap());
    });
  }
}

template <int sign>
HWY_INLINE void split_in_any(const FftPlan& plan, const Stage stage, std::size_t radix) {
  const std::size_t whole_turn = 2 * plan.half;
  for (std::size_t i = 0; i < stage.length; ++i) {
    for (std::size_t k = 0; k < radix; ++k) {
      const std::size_t step = k * (whole_turn / radix);
      stage.for_each(i, radix, [&](const double* in, double* out) HWY_ATTR {
        Point sum{all(0), all(0)};
        for (std::size_t q = 0, angle = 2 * i * k * stage.done; q < radix; ++q) {
          sum = sum + Point::load(in + q * stage.in_gap()) * turn<sign>(plan, angle);
          angle += angle + step < whole_turn ? step : step - whole_turn;
        }
        sum.store(out + k * stage.out_gap());
      });
    }
  }
}

// The last stage writes to `last`, and the ones before it take turns between that and `other`.
template <int sign>
HWY_INLINE void transform_points(const FftPlan& plan, const double* from, double* last,
                                 double* other) {
  std::size_t done = 1;
  for (std::size_t i = 0; i < plan.stages; ++i) {
    const std::size_t radix = plan.radices[i];
    const Stage stage{from, (plan.stages - i) % 2 == 1 ? last : other, done,
                      plan.half / done / radix};
    if (radix == 4) {
      split_in_four<sign>(plan, stage);
    } else if (radix == 2) {
      split_in_two<sign>(plan, stage);
    } else {
      split_in_any<sign>(plan, stage, radix);
    }
    from = stage.to;
    done *= radix;
  }
}

// With A and B the values at k and at half − k of one spectrum, these are those of the other:
// (S + T) and (S − T)*, where S = A + B* and T = −sign · j (A − B*) exp(−sign · πjk / half).
template <int sign>
HWY_INLINE std::array<Point, 2> untangle(const FftPlan& plan, std::size_t k, const Point& a,
                                         const Point& b, double factor) {
  const Point sum{hn::Mul(all(factor), hn::Add(a.real, b.real)),
                  hn::Mul(all(factor), hn::Sub(a.imag, b.imag))};
  const Point turned =
      Point{hn::Sub(a.real, b.real), hn::Add(a.imag, b.imag)} *
      Point{all(factor * plan.turns[2 * k + 1]), all(-sign * factor * plan.turns[2 * k])};
  return {sum + turned, Point{hn::Sub(sum.real, turned.real), hn::Sub(turned.imag, sum.imag)}};
}

inline void forward_fft(const FftPlan& given, const double* x, double* real, double* imag) {
  const FftPlan plan = given;  // which the stores could alias
  transform_points<1>(plan, x, plan.work, plan.work + plan.half * Point::size);
  const double* points = plan.stages > 0 ? plan.work : x;
  for (std::size_t k = 0; 2 * k <= plan.half; ++k) {
    const std::size_t mirror = plan.half - k;
    for (std::size_t lane = 0; lane < group_size; lane += hn::Lanes(Tag())) {
      const auto [low, high] =
          untangle<1>(plan, k, Point::load(points + k * Point::size + lane),
                      Point::load(points + (k == 0 ? 0 : mirror) * Point::size + lane), 0.5);
      Whole::store(low.real, real + k * group_size + lane);
      Whole::store(low.imag, imag + k * group_size + lane);
      Whole::store(high.real, real + mirror * group_size + lane);
      Whole::store(high.imag, imag + mirror * group_size + lane);
    }
  }
}

inline void inverse_fft(const FftPlan& given, const double* real, const double* imag, double* x) {
  const FftPlan plan = given;
  double* points = plan.stages % 2 == 0 ? x : plan.work;
  const double factor = 0.5 / static_cast<double>(plan.half);
  for (std::size_t k = 0; 2 * k <= plan.half; ++k) {
    const std::size_t mirror = plan.half - k;
    for (std::size_t lane = 0; lane < group_size; lane += hn::Lanes(Tag())) {
      const auto bin = [&](std::size_t at) HWY_ATTR {
        return Point{Whole::load(real + at * group_size + lane),
                     Whole::load(imag + at * group_size + lane)};
      };
      const auto [low, high] = untangle<-1>(plan, k, bin(k), bin(mirror), factor);
      low.store(points + k * Point::size + lane);
      if (k > 0) high.store(points + mirror * Point::size + lane);
    }
  }
  transform_points<-1>(plan, points, x, plan.work);
}
