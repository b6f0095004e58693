// Kernel affine projection with the coherence criterion. Richard, Bermudez and Honeine, IEEE TSP
// 57(3), 2009.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Kap : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "kap",
        .summary = "Kernel affine projection onto several recent samples",
        .citation =
            "C. Richard, J. C. M. Bermudez and P. Honeine, \"Online prediction of time series data "
            "with kernels\", IEEE Trans. Signal Processing 57(3), 2009",
        .version = "2",
        .state_version = 3,
        .parameters = {parameters::relaxed_step(0.1), StepDecay::parameter(), gaussian_width(),
                       parameters::coherence(0.9),
                       parameters::update_regularization(0.1).above(0).log_search(1e-6, 10),
                       parameters::window(8),
                       parameters::budget(
                           10000, "Most atoms kept. At the budget the dictionary stops growing.")},
        .complexity = {"(L + 2 + s(s + 5)/2)r + s³, with s the window", count},
        .family = families::affine_projection,
        .use_when = "Use it to converge faster than knlms with the same small dictionary."};
  }

  explicit Kap(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        coherence_(settings.real("coherence")),
        regularization_(settings.real("regularization")),
        budget_(settings.integer("budget")),
        errors_(settings.integer("window")),
        window_(settings.dimension(), errors_.size()),
        products_(errors_.size()) {
    gram_.reserve(errors_.size());
  }

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    window_.push(dictionary_, u, target);
    products_.follow_push(window_);
    if (atoms() < budget_ && dictionary_.is_new(u, coherence_)) {
      dictionary_.add(u);
      window_.add_atom(u, dictionary_.kernel());
      products_.follow_added_atom(window_);
    }

    // h += step · Hᵀ(HHᵀ + regularization · I)⁻¹(t − Hh), where H has a row for each recent sample.
    const auto rows = window_.samples();
    const auto errors = std::span(errors_).first(rows.size());
    window_.multiply(dictionary_.weights(), errors);
    for (std::size_t i = 0; i < rows.size(); ++i) errors[i] = rows[i].target - errors[i];
    gram_.factor(rows.size(), [&](std::size_t i, std::size_t j) {
      const double product = products_(i, j);
      if (i != j) return product;
      if (atoms() < budget_) return product + regularization_;
      return product + regularization_ +
             missing_coverage(product, coherence_ * dictionary_.kernel().own(rows[i].input));
    });
    gram_.solve(errors);
    scale(errors, decay_.next(step_));
    window_.add_transposed(dictionary_.weights(), errors);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count({size.dimension, size.atoms, static_cast<double>(errors_.size())});
  }

  void state(Archive& archive) {
    archive(dictionary_, window_);
    decay_.state_since_version_2(archive);
    archive.version() >= 3 ? archive(products_) : products_.compute_afresh(window_);
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (l + 2 + s * (s + 5) / 2) * r + s * s * s;
  }

  double step_;
  StepDecay decay_;
  double coherence_;
  double regularization_;
  std::size_t budget_;
  Vector errors_;
  RecentInputs window_;
  RecentProducts products_;  // HHᵀ
  Cholesky gram_;
};

}  // namespace

KAFBENCH_PLUGIN(Kap)
