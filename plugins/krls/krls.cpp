// Kernel recursive least squares. Engel, Mannor and Meir, IEEE TSP 52(8), 2004.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Krls : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "krls",
        .summary = "Kernel recursive least squares, grown by approximate linear dependence",
        .citation =
            "Y. Engel, S. Mannor and R. Meir, \"The kernel recursive least-squares algorithm\", "
            "IEEE Trans. Signal Processing 52(8), 2004",
        .parameters = {gaussian_width(0.75),
                       real("ald_threshold", 0.01,
                            "Least energy of a candidate atom that must lie outside the span.")
                           .symbol("η")
                           .at_least(1e-12)
                           .log_search(1e-5, 0.5),
                       parameters::budget(
                           500, "Most atoms kept. At the budget the dictionary stops growing.")},
        .complexity = {"4r² + (L + 6)r",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return 4 * r * r + (l + 6) * r;
                       }},
        .family = families::least_squares,
        .use_when = "Use it on a fixed system, for the least error from few atoms."};
  }

  explicit Krls(const Settings& settings)
      : KernelFilter(settings),
        threshold_(settings.real("ald_threshold")),
        budget_(settings.integer("budget")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double error = target - prediction;
    const double own = dictionary_.kernel().own(u);
    // δ = κ(u, u) − kᵀK⁻¹k is what the span of the atoms leaves of a new one.
    const double delta = inverse_.project(dictionary_.values(), own, a_);
    if (dictionary_.empty() ? own > 0 : delta > threshold_ && atoms() < budget_) {
      grow(u, own, error / delta);
    } else {
      // q = Pa / (1 + aᵀPa);  P −= q aᵀP;  h += K⁻¹q e.
      p_.multiply(a_, q_);
      const double total = 1 + dot(a_, q_);
      p_.add_outer(-1 / total, q_);
      inverse_.solve(q_, a_);
      add_scaled(dictionary_.weights(), error / total, a_);
    }
    return prediction;
  }

  void state(Archive& archive) { archive(dictionary_, inverse_, p_); }

 private:
  void grow(Input u, double own, double weight) {
    add_scaled(dictionary_.weights(), -weight, a_);
    inverse_.append(dictionary_.values(), own, a_);
    dictionary_.add(u, weight);
    p_.resize(atoms());
    p_(atoms() - 1, atoms() - 1) = 1;
    a_.resize(atoms());
    q_.resize(atoms());
  }

  double threshold_;
  std::size_t budget_;
  GramInverse inverse_;  // K⁻¹
  SquareMatrix p_;
  Vector a_;  // K⁻¹k
  Vector q_;
};

}  // namespace

KAFBENCH_PLUGIN(Krls)
