// Kernel recursive least squares. Engel, Mannor and Meir, IEEE TSP 52(8), 2004.
//
// The paper works with a = K⁻¹k and a matrix P. Here K = UᵀU, and the same recursion runs on
// l = U⁻ᵀk = Ua and Q = U⁻ᵀPU⁻¹. Then aᵀPa = lᵀQl and K⁻¹Pa = U⁻¹Ql, which halves the solving.
//
// Only the weights h depend on the targets, so several outputs share all else.
#include <algorithm>
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <functional>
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
        .version = "2",
        .state_version = 2,
        .parameters = {gaussian_width(0.75),
                       real("ald_threshold", 0.01,
                            "Least energy of a candidate atom that must lie outside the span.")
                           .symbol("η")
                           .at_least(1e-12)
                           .log_search(1e-5, 0.5),
                       parameters::budget(
                           500, "Most atoms kept. At the budget the dictionary stops growing.")},
        .complexity = {"4r² + (L + 6)r", count},
        .family = families::least_squares,
        .use_when = "Use it on a fixed system, for the least error from few atoms."};
  }

  explicit Krls(const Settings& settings)
      : KernelFilter(settings),
        threshold_(settings.real("ald_threshold")),
        budget_(settings.integer("budget")),
        errors_(settings.outputs()) {}

  void learn(Input u, Values targets, std::span<double> predictions) {
    dictionary_.evaluate(u, predictions);
    std::ranges::transform(targets, predictions, errors_.begin(), std::minus());
    const double own = dictionary_.kernel().own(u);
    // δ = κ(u, u) − kᵀK⁻¹k is what the span of the atoms leaves of a new one.
    const double delta = own - factor_.solve_lower(dictionary_.values(), l_);
    q_.multiply(l_, gain_);
    const double total = 1 + dot(l_, gain_);
    if (dictionary_.empty() ? own > 0 : delta > threshold_ && atoms() < budget_) {
      grow(u, own, delta, total);
    } else {
      // P −= Pa aᵀP / (1 + aᵀPa);  h += K⁻¹Pa e / (1 + aᵀPa).
      q_.add_outer(-1 / total, gain_);
      factor_.solve_upper(gain_, gain_);
      for (std::size_t output = 0; output < errors_.size(); ++output)
        add_scaled(dictionary_.weights(output), errors_[output] / total, gain_);
    }
  }

  // A further output adds its own sum and its own correction.
  [[nodiscard]] double multiplications(StepSize size) const {
    return count(size) + static_cast<double>(errors_.size() - 1) * (2 * size.atoms + 1);
  }

  void state(Archive& archive) {
    archive(dictionary_);
    archive.version() >= 2 ? archive(factor_, q_) : load_version_1(archive);
    l_.resize(atoms());
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return 4 * r * r + (l + 6) * r;
  }

  // h = [h − a e/δ; e/δ]. P gains a 1 in its corner, so Q gains the row [−Ql / √δ; (1 + lᵀQl) / δ].
  void grow(Input u, double own, double delta, double total) {
    a_.resize(atoms());
    factor_.solve_upper(l_, a_);
    dictionary_.add(u);
    for (std::size_t output = 0; output < errors_.size(); ++output) {
      const std::span<double> h = dictionary_.weights(output);
      h.back() = errors_[output] / delta;
      add_scaled(h.first(a_.size()), -h.back(), a_);
    }
    // That is δ again, unless rounding had taken it to 0 or below.
    const double pivot = factor_.append_solved(l_, own);
    scale(gain_, -1 / std::sqrt(pivot));
    gain_.push_back(total / pivot);
    q_.append(gain_);
    l_.resize(atoms());
  }

  // It has P.
  void load_version_1(Archive& archive) {
    GramInverse inverse;
    SquareMatrix p;
    archive(inverse, p);
    factor_ = inverse.factor();
    if (p.size() != factor_.size()) throw std::runtime_error("its state is damaged");
    for (std::size_t i = 0; i < p.size(); ++i) factor_.solve_lower(p.row(i), p.row(i));
    Vector column(p.size());
    for (std::size_t j = 0; j < p.size(); ++j) {
      for (std::size_t i = 0; i < p.size(); ++i) column[i] = p(i, j);
      factor_.solve_lower(column, column);
      q_.append(Values(column).first(j + 1));
    }
  }

  double threshold_;
  std::size_t budget_;
  Vector errors_;
  Cholesky factor_;  // U
  SymmetricMatrix q_;
  Vector l_;
  Vector a_;
  Vector gain_;  // Ql
};

}  // namespace

KAFBENCH_PLUGIN(Krls)
