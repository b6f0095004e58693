// Parallel hyperslab projection along affine subspace. Takizawa and Yukawa, ICASSP 2013.
//
// Each recent sample j asks for its own HYPASS update Δⱼ, on the few atoms nearest to it. The step
// is their sum Δ, stretched by Σ‖Δⱼ‖² / ‖Δ‖², so that it is long where they pull in different
// directions.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ParallelHypass : public KernelFilter {
 public:
  static Description describe() {
    return {
        .id = "phypass",
        .summary = "HYPASS on several recent samples at once",
        .citation =
            "M. Takizawa and M. Yukawa, \"An efficient data-reusing kernel adaptive filtering "
            "algorithm based on parallel hyperslab projection along affine subspace\", ICASSP 2013",
        .parameters = {parameters::relaxed_step(0.3), StepDecay::parameter(), gaussian_width(),
                       parameters::coherence(0.9), parameters::window(8).symbol("p"),
                       integer("update_size", 7,
                               "Atoms that each sample of the window updates. 0 means all.")
                           .symbol("s"),
                       parameters::hyperslab(),
                       parameters::budget(
                           10000, "Most atoms kept. At the budget the dictionary stops growing.")},
        .complexity =
            {"(L + 2 + p)r + p(s³ + 2s) + (L + 3)m²/2, with p the window and m = min(ps, r)",
             count},
        .kernels = KernelChoice::unit_peak,
        .family = families::projection,
        .use_when = "Use it to converge faster than hypass, at several times its cost."};
  }

  explicit ParallelHypass(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        coherence_(settings.real("coherence")),
        hyperslab_(settings.real("hyperslab")),
        update_size_(settings.integer("update_size")),
        budget_(settings.integer("budget")),
        window_length_(settings.integer("window")),
        window_(settings.dimension(), window_length_),
        moved_(settings.dimension(), dictionary_.kernel()) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    window_.push(dictionary_, u, target);
    if (dictionary_.empty() || (atoms() < budget_ && dictionary_.largest_value() < coherence_)) {
      dictionary_.add(u);
      window_.add_atom(u, dictionary_.kernel());
      make_room();
    }

    std::ranges::fill(delta_, 0);
    double separate_squares = 0;
    for (const RecentInputs::Sample& sample : window_.samples())
      separate_squares += add_projection(sample);
    const double step = decay_.next(step_);
    if (const double square = squared_norm_of_delta(); square > 0)
      add_scaled(dictionary_.weights(), step * std::min(separate_squares / square, most_stretch),
                 delta_);
    return prediction;
  }

  [[nodiscard]] std::size_t update_size() const { return update_size_; }
  [[nodiscard]] double multiplications(StepSize size) const {
    return count_with(size, static_cast<double>(window_length_));
  }

  void state(Archive& archive) {
    archive(dictionary_, window_, decay_);
    make_room();
  }

 private:
  // Noise makes one input's projections cancel by chance, and the stretch then has no bound.
  static constexpr double most_stretch = 100;

  static double count_with(StepSize size, double p) {
    const auto [l, r, s] = size;
    const double m = std::min(p * s, r);
    return (l + 2 + p) * r + p * (s * s * s + 2 * s) + (l + 3) * m * m / 2;
  }
  static double count(StepSize size) { return count_with(size, 8); }

  [[nodiscard]] double kernel_between(std::size_t i, std::size_t j) const {
    return i == j ? 1 : dictionary_.kernel()(dictionary_.centre(i), dictionary_.centre(j));
  }

  // Adds Δⱼ = bⱼ zⱼ to Δ, where K_SS z = f_S, pⱼ = fᵀz and bⱼ = eⱼ / pⱼ. Returns ‖Δⱼ‖² = bⱼ² pⱼ.
  double add_projection(const RecentInputs::Sample& sample) {
    const Vector& f = sample.values;
    update_size_ == 0 ? selection_.keep_all(atoms()) : selection_.keep_largest(update_size_, f);
    const auto selected = selection_.atoms();
    if (update_size_ != 0)
      gram_.factor(selected.size(), [&](std::size_t a, std::size_t b) {
        return kernel_between(selected[a], selected[b]);
      });
    const std::span z = std::span(z_).first(selected.size());
    for (std::size_t a = 0; a < z.size(); ++a) z[a] = f[selected[a]];
    const double p = gram_.solve(z);
    const double reach = p + (atoms() < budget_ ? 0 : missing_coverage(p, coherence_));
    if (reach == 0) return 0;

    const double b =
        outside_hyperslab(sample.target - dot(f, dictionary_.weights()), hyperslab_) / reach;
    for (std::size_t a = 0; a < z.size(); ++a) delta_[selected[a]] += b * z[a];
    return b * b * p;
  }

  // ΔᵀKΔ, over the atoms that some sample selected.
  double squared_norm_of_delta() {
    moved_.clear();
    double sum = 0;
    for (std::size_t i = 0; i < atoms(); ++i) {
      if (delta_[i] == 0) continue;
      sum += delta_[i] * (delta_[i] + 2 * moved_.evaluate(dictionary_.centre(i)));
      moved_.add(dictionary_.centre(i), delta_[i]);
    }
    return sum;
  }

  // Full updates all solve with the whole of K, whose factor grows with the dictionary.
  void make_room() {
    delta_.resize(atoms());
    z_.resize(atoms());
    moved_.reserve(atoms());
    while (update_size_ == 0 && gram_.size() < atoms()) {
      const std::size_t last = gram_.size();
      for (std::size_t i = 0; i < last; ++i) z_[i] = kernel_between(i, last);
      gram_.append(std::span(z_).first(last), 1);
    }
  }

  double step_;
  StepDecay decay_;
  double coherence_;
  double hyperslab_;
  std::size_t update_size_;
  std::size_t budget_;
  std::size_t window_length_;
  RecentInputs window_;

  Selection selection_;
  Cholesky gram_;
  Vector z_;
  Vector delta_;
  Dictionary moved_;  // Δ, as a function
};

}  // namespace

KAFBENCH_PLUGIN(ParallelHypass)
