// Extended KRLS, in its tracking form. Liu, Park, Wang and Príncipe, IEEE TSP 57(10), 2009.
//
// It is a Kalman filter on a function that decays by α and drifts by q at each step. The paper
// keeps a matrix Q, which it borders and scales. Here Q⁻¹ is kept as a Cholesky factor, since Q's
// own recursion loses all its digits once the ridge is small.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ExtendedKrls : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "ex-krls",
        .summary = "Kernel recursive least squares with a model of the drift",
        .citation =
            "W. Liu, I. Park, Y. Wang and J. C. Príncipe, \"Extended kernel recursive least "
            "squares algorithm\", IEEE Trans. Signal Processing 57(10), 2009",
        .parameters = {gaussian_width(0.75),
                       real("transition", 0.9999,
                            "The function is multiplied by this at each step.")
                           .symbol("α")
                           .above(0)
                           .at_most(1)
                           .search_near_one(0.99, 0.999999),
                       real("forgetting", 0.9999, "Weight of the past at each step.")
                           .symbol("β")
                           .above(0)
                           .at_most(1)
                           .search_near_one(0.99, 0.999999),
                       real("regularization", 0.01, "The ridge of the first sample.")
                           .symbol("λ")
                           .above(0)
                           .log_search(1e-6, 1),
                       real("process_noise", 0.001, "The function's drift against the noise.")
                           .symbol("q")
                           .at_least(0)
                           .log_search(1e-6, 0.1),
                       parameters::budget(500, "Most atoms kept. At the budget, learning stops.")},
        .complexity = {"3r² + (L + 6)r",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return 3 * r * r + (l + 6) * r;
                       }},
        .family = families::least_squares,
        .use_when = "Use it on a short stream whose system drifts smoothly."};
  }

  explicit ExtendedKrls(const Settings& settings)
      : KernelFilter(settings),
        alpha_(settings.real("transition")),
        beta_(settings.real("forgetting")),
        q_(settings.real("process_noise")),
        budget_(settings.integer("budget")),
        ridge_(beta_ * settings.real("regularization")) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    if (atoms() >= budget_) return prediction;

    // z = Qf, and g = βⁿρ + κ(u, u) − fᵀz.
    const bool is_first = dictionary_.empty();
    z_.resize(atoms());
    q_inverse_.solve(dictionary_.values(), z_);
    const double g = q_inverse_.append(dictionary_.values(), ridge_ + dictionary_.kernel().own(u));

    // h = α [h − z e/g; e/g].
    const double gain = (target - prediction) / g;
    add_scaled(dictionary_.weights(), -gain, z_);
    dictionary_.add(u, gain);
    scale(dictionary_.weights(), alpha_);

    // Q is multiplied by α²/c, and ρ by 1/c. The first ρ is the paper's own start, λβ / (α²β + λq).
    const double c = alpha_ * alpha_ + ridge_ * q_;
    q_inverse_.scale(c / (alpha_ * alpha_));
    ridge_ *=
        is_first ? beta_ * beta_ / (alpha_ * alpha_ * beta_ + ridge_ / beta_ * q_) : beta_ / c;
    drop_vanished();
    return prediction;
  }

  void state(Archive& archive) { archive(dictionary_, q_inverse_, ridge_); }

 private:
  // Under a strong decay an old atom's entries of Q underflow, so those of Q⁻¹ would overflow. Long
  // before that, it has ceased to matter.
  void drop_vanished() {
    while (atoms() > 1 && q_inverse_.row(0)[0] > 1e100) {
      q_inverse_.remove(0);
      dictionary_.remove(0);
    }
  }

  double alpha_;
  double beta_;
  double q_;
  std::size_t budget_;
  double ridge_;  // βⁿρ, for the next sample n
  Cholesky q_inverse_;
  Vector z_;
};

}  // namespace

KAFBENCH_PLUGIN(ExtendedKrls)
