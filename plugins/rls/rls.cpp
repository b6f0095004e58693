// Recursive least squares. Haykin, Adaptive Filter Theory.
//
// The usual recursion keeps P = R⁻¹, and its gain Pu / (forgetting + uᵀPu) is R⁻¹u for the updated
// R. Keeping R's factor gives the same filter, and cannot lose positive definiteness.
#include <common/linear_model.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Rls : public LinearModel {
 public:
  static Description describe() {
    return {.id = "rls",
            .summary = "Linear filter, by recursive least squares",
            .citation = "S. Haykin, Adaptive Filter Theory, 4th edition, Prentice Hall, 2002",
            .version = "2",
            .parameters = with_bias(
                {real("forgetting", 1, "Weight of the past at each step.")
                     .symbol("ξ")
                     .above(0)
                     .at_most(1)
                     .search_near_one(0.9, 0.999999),
                 real("regularization", 1e-3, "The autocorrelation starts as this times I.")
                     .above(0)
                     .times_scale(2)
                     .log_search(1e-6, 100)}),
            .complexity = {"3L² + 3L", [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 3 * l * l + 3 * l;
                           }}};
  }

  explicit Rls(const Settings& settings)
      : LinearModel(settings),
        forgetting_(settings.real("forgetting")),
        least_pivot_(std::sqrt(settings.real("regularization") / 100)),
        floors_(regressor().size()),
        gain_(regressor().size()) {
    const double regularization = settings.real("regularization");
    correlation_.factor(gain_.size(),
                        [&](std::size_t i, std::size_t j) { return i == j ? regularization : 0; });
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    as_mutable_eigen(gain_) = regressor();
    if (forgetting_ < 1) forget();
    correlation_.add_outer(1, gain_);
    correlation_.solve(gain_);
    weights() += (target - prediction) * as_eigen(gain_);
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(correlation_);
  }

 private:
  // R = forgetting · R, but for the directions in which there is nothing left to forget.
  //
  // While an input stands still, R gains nothing across it and decays to 0 there. The gain then
  // magnifies rounding and sensor noise without limit, which is called windup. So forgetting stops
  // at a hundredth of the R that the filter started with, or where a pivot is lost beside its
  // input's own size. Inputs that keep varying reach neither.
  void forget() {
    const double resolution = 1e-6 / std::sqrt(1 - forgetting_);
    as_mutable_eigen(floors_) = (resolution * regressor().cwiseAbs()).cwiseMax(least_pivot_);
    correlation_.shrink(forgetting_, floors_);
  }

  double forgetting_;
  double least_pivot_;
  Vector floors_;
  Cholesky correlation_;  // R
  Vector gain_;
};

}  // namespace

KAFBENCH_PLUGIN(Rls)
