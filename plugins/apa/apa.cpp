// The affine projection algorithm. Ozeki and Umeda, Electronics and Communications in Japan 67(5),
// 1984.
//
// With U the latest inputs as rows and t their targets, w += step · Uᴴ(UUᴴ + regularization ·
// I)⁻¹(t − Uw).
#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

#include "hermitian_system.hpp"

namespace {

using namespace kafbench;

template <class Number>
class AffineProjection : public LinearModelOf<Number> {
 public:
  static Description describe() {
    return {
        .id = "apa",
        .summary = "Linear filter, by projection onto several recent samples",
        .citation =
            "K. Ozeki and T. Umeda, \"An adaptive filtering algorithm using an orthogonal "
            "projection to an affine subspace and its properties\", Electronics and Communications "
            "in Japan 67(5), 1984",
        .parameters = AffineProjection::with_bias_and_conjugates(
            {parameters::relaxed_step(0.1), StepDecay::parameter(), parameters::window(4),
             parameters::update_regularization(0.1).above(0).times_scale(2).log_search(1e-2, 10)}),
        .complexity = {"(1 + s(s + 5)/2)L + s³, with s the window",
                       AffineProjection<double>::count},
        .family = families::linear,
        .use_when = "Use it to converge faster than nlms on correlated inputs, such as speech.",
        .complex_complexity = {"4(1 + s(s + 5)/2)L + 4s³, with s the window",
                               AffineProjection<Complex>::count}};
  }

  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (is_complex<Number> ? 4 : 1) * ((1 + s * (s + 5) / 2) * l + s * s * s);
  }

  explicit AffineProjection(const Settings& settings)
      : LinearModelOf<Number>(settings),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        inputs_(settings.integer("window"), this->weights()),
        targets_(inputs_.size()),
        errors_(inputs_.size()) {
    gram_.reserve(inputs_.size());
  }

  Number learn(InputOf<Number> u, Number target) {
    const Number prediction = this->predict(u);
    const std::size_t oldest = seen_++ % inputs_.size();
    inputs_[oldest] = this->regressor();
    targets_[oldest] = target;

    const std::span errors = std::span(errors_).first(std::min(seen_, inputs_.size()));
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = targets_[i] - this->output_for(inputs_[i]);
    gram_.factor(errors.size(), [&](std::size_t i, std::size_t j) {
      return dot_conjugate(this->entries_of(inputs_[i]), this->entries_of(inputs_[j])) +
             (i == j ? regularization_ : 0);
    });
    gram_.solve(errors);
    const double step = decay_.next(step_);
    for (std::size_t i = 0; i < errors.size(); ++i) this->move_along(inputs_[i], step * errors[i]);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return count({static_cast<double>(this->taps()), 0, static_cast<double>(inputs_.size())});
  }

  void state(Archive& archive) {
    LinearModelOf<Number>::state(archive);
    for (Column& input : inputs_) archive(this->entries_of(input));
    archive(std::span(targets_), seen_, decay_);
  }

 private:
  using Column = typename LinearModelOf<Number>::Column;

  double step_;
  StepDecay decay_;
  double regularization_;
  std::vector<Column> inputs_;  // U, in a ring
  std::vector<Number> targets_;
  std::size_t seen_ = 0;
  std::vector<Number> errors_;
  std::conditional_t<is_complex<Number>, HermitianSystem, Cholesky> gram_;
};

}  // namespace

KAFBENCH_PLUGIN(AffineProjection)
