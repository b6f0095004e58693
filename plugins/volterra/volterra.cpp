// The truncated Volterra series. Mathews, IEEE Signal Processing Magazine 8(3), 1991.
//
// A linear filter on every distinct product of up to `degree` inputs. For two inputs and degree 2
// those are x, y, x², xy and y². Only the first `nonlinear_inputs` enter the products, so a long
// linear part stays affordable.
#include <common/expanded_filter.hpp>
#include <common/families.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Volterra : public ExpandedFilter {
 public:
  static Description describe() {
    return {.id = "volterra",
            .summary = "Linear filter on all products of the inputs, up to a degree",
            .citation =
                "V. J. Mathews, \"Adaptive polynomial filters\", IEEE Signal Processing Magazine "
                "8(3), 1991",
            .state_version = RecursiveLeastSquares::state_version,
            .parameters = shared_parameters(
                {integer("degree", 2, "Most inputs in one product.").at_least(1).at_most(20),
                 integer("nonlinear_inputs", 1000000,
                         "Only so many of the first inputs enter the products. By default all do.")
                     .adapt_default([](std::size_t dimension, double* count, std::size_t /*one*/) {
                       *count = static_cast<double>(dimension);
                     })}),
            .complexity =
                {"4P − L + 2, for P = C(L + degree, degree) − 1 products; with rls, 3P² + 4P − L",
                 [](StepSize size) {
                   const auto [l, r, s] = size;
                   return 4 * monomials(l, 2) - l + 2;
                 }},
            .family = families::fixed_size,
            .use_when = "Use it on a mild, polynomial nonlinearity with few inputs."};
  }

  explicit Volterra(const Settings& settings)
      : ExpandedFilter(settings, static_cast<double>(settings.dimension() - factors(settings)) +
                                     monomials(static_cast<double>(factors(settings)),
                                               settings.integer("degree"))) {
    // A product is an earlier one times an input. To come once, it never goes back to an earlier
    // input.
    const std::size_t inputs = settings.dimension();
    for (std::size_t parent = 0; inputs + products_.size() < features().size(); ++parent) {
      for (std::size_t l = parent < inputs ? parent : products_[parent - inputs].input;
           l < factors(settings); ++l)
        products_.push_back({parent, l});
    }
  }

  [[nodiscard]] double predict(Input u) const {
    expand(u);
    return predict_from_features();
  }

  double learn(Input u, double target) {
    expand(u);
    return learn_from_features(target);
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return static_cast<double>(products_.size()) + update_multiplications();
  }

 private:
  struct Product {
    std::size_t parent;  // among the features
    std::size_t input;
  };

  static std::size_t factors(const Settings& settings) {
    return std::min(settings.integer("nonlinear_inputs"), settings.dimension());
  }

  // C(L + degree, degree) − 1.
  static double monomials(double inputs, std::size_t degree) {
    double count = 1;
    for (std::size_t k = 1; k <= degree; ++k)
      count = count * (inputs + static_cast<double>(k)) / static_cast<double>(k);
    return count - 1;
  }

  void expand(Input u) const {
    const std::span<double> all = features();
    std::ranges::copy(u, all.begin());
    const double per_unit = 1 / unit();
    for (std::size_t i = 0; i < products_.size(); ++i)
      all[u.size() + i] = all[products_[i].parent] * (u[products_[i].input] * per_unit);
  }

  std::vector<Product> products_;
};

}  // namespace

KAFBENCH_PLUGIN(Volterra)
