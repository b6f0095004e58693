// LMS that clips each error at a multiple of the errors' running median. See ../paper.tex,
// equations (2) and (3).
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ClippedLms {
 public:
  static Description describe() {
    return {
        .id = "clipped-lms",
        .summary = "LMS with its error clipped at a running scale",
        .parameters = {real("step", 0.02, "Step size.").above(0).log_search(0.003, 0.3),
                       real("clip", 1, "The bound, in deviations.").above(0).log_search(0.3, 10),
                       real("rate", 0.05, "How fast the scale moves.").at_least(0).below(1),
                       boolean("median", true, "Follow the median error, and not its power.")},
        .complexity = {"2L + 4", [](StepSize size) { return 2 * size.dimension + 4; }}};
  }

  explicit ClippedLms(const Settings& settings)
      : weights_(settings.dimension()),
        step_(settings.real("step")),
        clip_(settings.real("clip")),
        rate_(settings.real("rate")),
        follows_median_(settings.boolean("median")) {}

  [[nodiscard]] double predict(Input u) const { return dot(weights_, u); }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = target - prediction;
    const double bound = clip_ * scale_;
    add_scaled(weights_, step_ * std::clamp(error, -bound, bound), u);
    follow(std::abs(error));
    return prediction;
  }

  void state(Archive& archive) { archive(weights_, scale_); }

 private:
  // Half of all Gaussian errors are within this many deviations.
  static constexpr double quartile = 0.6745;
  // Exact predictions would otherwise bring it to 0, from where it could not grow again.
  static constexpr double least_scale = 1e-100;

  void follow(double size) {
    if (follows_median_) {
      scale_ *= size > quartile * scale_ ? growth_ : shrinkage_;
    } else {
      scale_ = std::sqrt(std::lerp(scale_ * scale_, size * size, rate_));
    }
    scale_ = std::max(scale_, least_scale);
  }

  std::vector<double> weights_;
  double scale_ = 1;
  double step_;
  double clip_;
  double rate_;
  bool follows_median_;
  double growth_ = 1 + rate_;
  double shrinkage_ = 1 / growth_;
};

}  // namespace

KAFBENCH_PLUGIN(ClippedLms)
