// LMS on random Fourier features. Singh, Ahuja and Moulin, MLSP 2012.

#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/random_features.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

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
      : RandomFeatureKlms(settings, std::mt19937_64(settings.seed())) {}

  [[nodiscard]] double predict(Input u) const { return filter_.predict(u); }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    filter_.move(decay_.next(step_) * (target - prediction));
    return prediction;
  }

  [[nodiscard]] std::size_t atoms() const { return filter_.size(); }

  void state(Archive& archive) {
    archive(filter_);
    decay_.state_since_version_2(archive);
  }

 private:
  RandomFeatureKlms(const Settings& settings, std::mt19937_64 engine)
      : step_(settings.real("step")),
        decay_(settings),
        filter_(settings.dimension(), settings.integer("features"), settings.real("sigma"),
                engine) {}

  double step_;
  StepDecay decay_;
  RandomFeatureLms filter_;
};

}  // namespace

KAFBENCH_PLUGIN(RandomFeatureKlms)
