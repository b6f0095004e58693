// The memory polynomial. Kim and Konstantinou, Electronics Letters 37(23), 2001.
//
// A linear filter on powers of each input uₗ, without products of two inputs. With * the conjugate:
//
//   "all"         uₗ |uₗ|ᵏ              for k = 0, …, degree − 1
//   "odd"         the same              for even k
//   "conjugates"  uₗʲ (uₗ*)^(i − j)     for odd i ≤ degree, and j = 0, …, i
//
// The last are what an amplifier makes of a signal that an I/Q imbalance has mixed with its
// conjugate. All are nearly dependent, so the default update is rls.
#include <common/expanded_filter.hpp>
#include <common/families.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

enum class Terms { all, odd, conjugates };

Terms terms_in(const Settings& settings) {
  const std::string_view name = settings.choice("terms");
  if (name == "all") return Terms::all;
  return name == "odd" ? Terms::odd : Terms::conjugates;
}

std::size_t features_of_one_input(Terms terms, std::size_t degree) {
  if (terms == Terms::all) return degree;
  const std::size_t odd_orders = (degree + 1) / 2;
  return terms == Terms::odd ? odd_orders : odd_orders * (odd_orders + 1);  // 2 + 4 + 6 + …
}

template <class Number>
class MemoryPolynomial : public ExpandedFilterOf<Number> {
 public:
  static Description describe() {
    return {
        .id = "memory-polynomial",
        .summary = "Linear filter on powers of each input",
        .citation =
            "J. Kim and K. Konstantinou, \"Digital predistortion of wideband signals based on "
            "power amplifier model with memory\", Electronics Letters 37(23), 2001",
        .state_version = RecursiveLeastSquaresOf<Number>::state_version,
        .parameters = MemoryPolynomial::shared_parameters(
            {integer("degree", 3, "Highest power of an input.").at_least(1).at_most(20),
             choice(
                 "terms", {"all", "odd", "conjugates"},
                 "u|u|ᵏ for every k or for even k, or all odd products of u and its conjugate.")},
            {"rls", "nlms"}),
        .complexity = {"3P² + 4P + L, for P = degree · L features; with nlms, 4P + L + 2",
                       [](StepSize size) {
                         const double p = 3 * size.dimension;
                         return 3 * p * p + 4 * p + size.dimension;
                       }},
        .family = families::fixed_size,
        .use_when = "Use it on a radio's amplifier, or to cancel its own transmission.",
        .complex_complexity = {
            "12P² + 14P + 2L, for P = degree · L features; with nlms, 12P + 2L + 4",
            [](StepSize size) {
              const double p = 3 * size.dimension;
              return 12 * p * p + 14 * p + 2 * size.dimension;
            }}};
  }

  explicit MemoryPolynomial(const Settings& settings)
      : ExpandedFilterOf<Number>(
            settings, static_cast<double>(
                          settings.dimension() *
                          features_of_one_input(terms_in(settings), settings.integer("degree")))),
        terms_(terms_in(settings)),
        degree_(settings.integer("degree")),
        // The unit is a distance between whole inputs, which is about √L times that of one. Powers
        // of one input over it would vanish beside the regularization.
        per_unit_(settings.boolean("bias")
                      ? std::sqrt(static_cast<double>(settings.dimension())) / this->unit()
                      : 1) {}

  [[nodiscard]] Number predict(InputOf<Number> u) const {
    expand(u);
    return this->predict_from_features();
  }

  Number learn(InputOf<Number> u, Number target) {
    expand(u);
    return this->learn_from_features(target);
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return size.dimension * expansion_multiplications() + this->update_multiplications();
  }

 private:
  // The lowest powers of all inputs come first, so where rls cannot tell features apart, those are
  // the ones that it trusts.
  void expand(InputOf<Number> u) const {
    for (std::size_t l = 0; l < u.size(); ++l)
      terms_ == Terms::conjugates ? expand_with_conjugates(u, l) : expand_by_size(u, l);
  }

  // Each feature is the one before, times |u| or |u|².
  void expand_by_size(InputOf<Number> u, std::size_t l) const {
    const std::span<Number> all = this->features();
    const double square = squared_size(u[l] * per_unit_);
    const double factor = terms_ == Terms::odd ? square : std::sqrt(square);
    all[l] = u[l];
    for (std::size_t i = l + u.size(); i < all.size(); i += u.size())
      all[i] = all[i - u.size()] * factor;
  }

  // The products of order i + 2 are those of order i times |u|², between u^(i + 2) and its
  // conjugate.
  void expand_with_conjugates(InputOf<Number> u, std::size_t l) const {
    const auto feature = [&](std::size_t k) -> Number& {
      return this->features()[k * u.size() + l];
    };
    const Number scaled = u[l] * per_unit_;
    const Number square = scaled * scaled;
    const double size_squared = squared_size(scaled);
    feature(0) = u[l];
    feature(1) = conjugate(u[l]);
    for (std::size_t order = 3, first = 2; order <= degree_; first += order + 1, order += 2) {
      const std::size_t lower = first - (order - 1);
      feature(first) = feature(lower) * square;
      for (std::size_t j = 1; j < order; ++j)
        feature(first + j) = feature(lower + j - 1) * size_squared;
      feature(first + order) = conjugate(feature(first));
    }
  }

  // For one input. A real number times a complex one takes two.
  [[nodiscard]] double expansion_multiplications() const {
    constexpr double parts = is_complex<Number> ? 2 : 1;
    const auto features = static_cast<double>(features_of_one_input(terms_, degree_));
    if (terms_ != Terms::conjugates) return parts * (features + 1);
    const std::size_t odd_orders = (degree_ + 1) / 2;
    const auto orders = static_cast<double>(odd_orders);
    return parts * parts * orders + parts * (features - 2 * orders + 2);
  }

  Terms terms_;
  std::size_t degree_;
  double per_unit_;
};

}  // namespace

KAFBENCH_PLUGIN(MemoryPolynomial)
