// The online sequential extreme learning machine. Liang, Huang, Saratchandran and Sundararajan,
// IEEE Trans. Neural Networks 17(6), 2006.
//
// RLS on the sigmoids 1 / (1 + exp(−aᵀ(u − u₀) − b)), whose a and b are drawn once and never
// learned. The paper scales its inputs to ±1 and starts from a batch. Here u₀ is the first input,
// so that the sigmoids bend where the data lie, and RLS starts from its regularization.

#include <common/families.hpp>
#include <common/random_features.hpp>
#include <common/recursive_least_squares.hpp>
#include <kafbench/sdk.hpp>
#include <utility>

namespace {

using namespace kafbench;

class ExtremeLearningMachine {
 public:
  static Description describe() {
    return {.id = "os-elm",
            .summary = "RLS on sigmoids with fixed random weights",
            .citation =
                "N.-Y. Liang, G.-B. Huang, P. Saratchandran and N. Sundararajan, \"A fast and "
                "accurate online sequential learning algorithm for feedforward networks\", IEEE "
                "Trans. Neural Networks 17(6), 2006",
            .state_version = RecursiveLeastSquares::state_version,
            .parameters = {integer("features", 100, "Sigmoids, which count as atoms.")
                               .symbol("Ñ")
                               .at_least(1)
                               .at_most(4000),
                           real("sigma", 0.5,
                                "Each entry of a is drawn from N(0, 1/σ²), so a sigmoid bends over "
                                "about this distance.")
                               .symbol("σ")
                               .above(0)
                               .times_scale()
                               .log_search(0.1, 3),
                           // With many weights, a short memory has too few samples to fix them.
                           RecursiveLeastSquares::forgetting().search_near_one(0.999, 0.999999),
                           real("regularization", 0.01,
                                "The features' autocorrelation starts as this times I.")
                               .above(0)
                               .log_search(1e-5, 1),
                           boolean("bias", true, "Appends a 1 to the sigmoids.")},
            .complexity = {"3r² + (L + 5)r",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 3 * r * r + (l + 5) * r;
                           }},
            .family = families::fixed_size,
            .use_when = "Use it for a least-squares fit of a smooth function, at a fixed cost."};
  }

  explicit ExtremeLearningMachine(const Settings& settings)
      : ExtremeLearningMachine(settings, std::mt19937_64(settings.seed())) {}

  [[nodiscard]] double predict(Input u) const { return output_.predict(sigmoids(u)); }

  double learn(Input u, double target) {
    if (!std::exchange(has_origin_, true)) std::ranges::copy(u, origin_.begin());
    return output_.learn(sigmoids(u), target);
  }

  [[nodiscard]] std::size_t atoms() const { return features_; }

  void state(Archive& archive) { archive(hidden_, has_origin_, std::span(origin_), output_); }

 private:
  ExtremeLearningMachine(const Settings& settings, std::mt19937_64 engine)
      : features_(settings.integer("features")),
        hidden_(settings.dimension(), features_, settings.real("sigma"), -3, 3, engine),
        origin_(settings.dimension()),
        moved_(settings.dimension()),
        output_(settings, features_) {}

  [[nodiscard]] Values sigmoids(Input u) const {
    std::ranges::transform(u, origin_, moved_.begin(), std::minus());
    const std::span<double> values = hidden_.at(moved_);
    for (double& value : values) value = std::min(-value, 700.0);  // short of overflow
    exponentiate(values);
    as_mutable_eigen(values) = (1 + as_eigen(values).array()).inverse();
    return values;
  }

  std::size_t features_;
  RandomProjections hidden_;
  bool has_origin_ = false;
  Vector origin_;
  mutable Vector moved_;
  RecursiveLeastSquares output_;
};

}  // namespace

KAFBENCH_PLUGIN(ExtremeLearningMachine)
