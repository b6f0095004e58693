// Raker: random features for several kernels. Shen, Chen and Giannakis, JMLR 20, 2019.
//
// Each width has an rff-klms of its own, which learns as it would alone. The prediction is their
// mean, weighted by exp(−mixing · Lₚ), where Lₚ is the sum of that one's losses so far. The paper
// assumes losses of at most 1. So a loss here is e² over the targets' mean square, cut at 1.

#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/random_features.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Raker {
 public:
  static Description describe() {
    return {.id = "raker",
            .summary = "A mixture of rff-klms filters of several widths",
            .citation =
                "Y. Shen, T. Chen and G. B. Giannakis, \"Random feature-based online multi-kernel "
                "learning in environments with unknown dynamics\", Journal of Machine Learning "
                "Research 20, 2019",
            .parameters = {parameters::relaxed_step(0.4), StepDecay::parameter(),
                           reals("sigmas", {2, 0.75, 0.3}, "Widths of the Gaussians.")
                               .symbol("σ₁…σ_P")
                               .above(0)
                               .times_scale()
                               .log_search(0.5, 8),
                           integer("features", 100,
                                   "Random features of each width. All count as atoms.")
                               .symbol("D")
                               .at_least(1)
                               .at_most(1e5),
                           real("mixing", 0.5,
                                "How fast a width's share falls with its loss. 0 keeps them equal.")
                               .symbol("η")
                               .at_least(0)
                               .log_search(0.01, 10),
                           parameters::gaussian_only()},
            .complexity = {"(L + 3)r + 18, for three widths",
                           [](StepSize size) { return count(size, 3); }},
            .family = families::fixed_size,
            .use_when = "Use it in place of rff-klms when you do not know the width."};
  }

  explicit Raker(const Settings& settings)
      : step_(settings.real("step")),
        decay_(settings),
        mixing_(settings.real("mixing")),
        losses_(settings.reals("sigmas").size()),
        predictions_(losses_.size()) {
    std::mt19937_64 engine(settings.seed());
    for (const double sigma : settings.reals("sigmas"))
      filters_.emplace_back(settings.dimension(), settings.integer("features"), sigma, engine);
  }

  [[nodiscard]] double predict(Input u) const {
    double sum = 0;
    double shares = 0;
    for (std::size_t p = 0; p < filters_.size(); ++p) {
      const double share = std::exp(-mixing_ * losses_[p]);
      predictions_[p] = filters_[p].predict(u);
      sum += share * predictions_[p];
      shares += share;
    }
    return sum / shares;
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double step = decay_.next(step_);
    const double size = targets_.after(target);
    for (std::size_t p = 0; p < filters_.size(); ++p) {
      const double error = target - predictions_[p];
      filters_[p].move(step * error);
      if (size > 0) losses_[p] += std::min((error / size) * (error / size), 1.0);
    }
    // Only their differences matter, and the best share must not underflow.
    const double least = std::ranges::min(losses_);
    for (double& loss : losses_) loss -= least;
    return prediction;
  }

  [[nodiscard]] std::size_t atoms() const { return filters_.size() * filters_[0].size(); }
  [[nodiscard]] double multiplications(StepSize size) const { return count(size, filters_.size()); }

  void state(Archive& archive) {
    for (RandomFeatureLms& filter : filters_) archive(filter);
    archive(std::span(losses_), targets_, decay_);
  }

 private:
  static double count(StepSize size, std::size_t widths) {
    return (size.dimension + 3) * size.atoms + 6 * static_cast<double>(widths);
  }

  double step_;
  StepDecay decay_;
  double mixing_;
  std::vector<RandomFeatureLms> filters_;
  Vector losses_;
  TargetSize targets_;
  mutable Vector predictions_;
};

}  // namespace

KAFBENCH_PLUGIN(Raker)
