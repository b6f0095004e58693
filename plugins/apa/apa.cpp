// The affine projection algorithm. Ozeki and Umeda, Electronics and Communications in Japan 67(5),
// 1984.
//
// With U the latest inputs as rows and t their targets, w += step · Uᵀ(UUᵀ + regularization ·
// I)⁻¹(t − Uw).
#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class AffineProjection : public LinearModel {
 public:
  static Description describe() {
    return {
        .id = "apa",
        .summary = "Linear filter, by projection onto several recent samples",
        .citation =
            "K. Ozeki and T. Umeda, \"An adaptive filtering algorithm using an orthogonal "
            "projection to an affine subspace and its properties\", Electronics and Communications "
            "in Japan 67(5), 1984",
        .parameters = with_bias(
            {parameters::relaxed_step(0.1), StepDecay::parameter(), parameters::window(4),
             parameters::update_regularization(0.1).above(0).times_scale(2).log_search(1e-2, 10)}),
        .complexity = {"(1 + s(s + 5)/2)L + s³, with s the window", count},
        .family = families::linear,
        .use_when = "Use it to converge faster than nlms on correlated inputs, such as speech."};
  }

  explicit AffineProjection(const Settings& settings)
      : LinearModel(settings),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        inputs_(settings.integer("window"), Vector(weights().size())),
        targets_(inputs_.size()),
        errors_(inputs_.size()) {
    gram_.reserve(inputs_.size());
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const std::size_t oldest = seen_++ % inputs_.size();
    as_mutable_eigen(inputs_[oldest]) = regressor();
    targets_[oldest] = target;

    const std::span errors = std::span(errors_).first(std::min(seen_, inputs_.size()));
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = targets_[i] - weights().dot(as_eigen(inputs_[i]));
    gram_.factor(errors.size(), [&](std::size_t i, std::size_t j) {
      return dot(inputs_[i], inputs_[j]) + (i == j ? regularization_ : 0);
    });
    gram_.solve(errors);
    const double step = decay_.next(step_);
    for (std::size_t i = 0; i < errors.size(); ++i)
      weights() += step * errors[i] * as_eigen(inputs_[i]);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count({size.dimension, 0, static_cast<double>(inputs_.size())});
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    for (Vector& input : inputs_) archive(std::span(input));
    archive(std::span(targets_), seen_, decay_);
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (1 + s * (s + 5) / 2) * l + s * s * s;
  }

  double step_;
  StepDecay decay_;
  double regularization_;
  std::vector<Vector> inputs_;  // U, in a ring
  Vector targets_;
  std::size_t seen_ = 0;
  Vector errors_;
  Cholesky gram_;
};

}  // namespace

KAFBENCH_PLUGIN(AffineProjection)
