// LMS on random Fourier features. Singh, Ahuja and Moulin, MLSP 2012.
//
// With ω drawn from N(0, I/σ²) and b uniform, the features √(2/r) cos(ωᵀu + b) have the Gaussian
// kernel as their expected inner product.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>
#include <numbers>
#include <random>

namespace {

using namespace kafbench;

class RandomFeatureKlms {
 public:
  static Description describe() {
    return {
        .id = "rff-klms",
        .summary = "LMS on random Fourier features of the Gaussian",
        .citation =
            "A. Singh, N. Ahuja and P. Moulin, \"Online learning with kernels: overcoming the "
            "growing sum problem\", IEEE Workshop on Machine Learning for Signal Processing, 2012",
        .version = "2",
        .state_version = 2,
        .parameters = {parameters::relaxed_step(0.4), StepDecay::parameter(), gaussian_width(),
                       integer("features", 300, "Random features, which count as atoms.")
                           .symbol("D")
                           .at_least(1)
                           .at_most(1e5),
                       parameters::gaussian_only()},
        .complexity = {"(L + 3)r + 1",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (l + 3) * r + 1;
                       }},
        .family = families::fixed_size,
        .use_when = "Use it when memory and time must be fixed in advance, whatever the inputs."};
  }

  explicit RandomFeatureKlms(const Settings& settings)
      : step_(settings.real("step")),
        decay_(settings),
        weights_(settings.integer("features")),
        frequencies_(atoms() * settings.dimension()),
        phases_(atoms()),
        features_(atoms()),
        amplitude_(std::sqrt(2 / static_cast<double>(atoms()))) {
    std::mt19937_64 engine(settings.seed());
    std::normal_distribution frequency(0.0, 1 / settings.real("sigma"));
    for (double& omega : frequencies_) omega = frequency(engine);
    for (double& b : phases_) b = std::uniform_real_distribution(0.0, 2 * std::numbers::pi)(engine);
  }

  [[nodiscard]] double predict(Input u) const {
    features_ = phases_;
    for (std::size_t l = 0; l < u.size(); ++l)
      add_scaled(features_, u[l], Values(frequencies_).subspan(l * atoms()));
    take_cosines(features_);
    return amplitude_ * dot(weights_, features_);
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    add_scaled(weights_, decay_.next(step_) * (target - prediction) * amplitude_, features_);
    return prediction;
  }

  [[nodiscard]] std::size_t atoms() const { return weights_.size(); }

  // The draws are saved too, since another standard library would make other ones.
  void state(Archive& archive) {
    archive(std::span(weights_), std::span(frequencies_), std::span(phases_));
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  Vector weights_;
  Vector frequencies_;  // by input, then by feature
  Vector phases_;
  mutable Vector features_;  // without the amplitude
  double amplitude_;
};

}  // namespace

KAFBENCH_PLUGIN(RandomFeatureKlms)
