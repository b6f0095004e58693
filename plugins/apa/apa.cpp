// The affine projection algorithm. Ozeki and Umeda, Electronics and Communications in Japan 67(5),
// 1984.
//
// With U the latest inputs as rows and t their targets, w += step · Uᴴ(UUᴴ + regularization ·
// I)⁻¹(t − Uw). A long real filter takes the same steps by way of FastProjection.
#include <common/families.hpp>
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

#include "fast_projection.hpp"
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
        .state_version = 2,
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
        targets_(settings.integer("window")),
        errors_(targets_.size()) {
    if (this->is_long()) {
      fast_.emplace(this->taps(), std::real(this->constant()), targets_.size(), regularization_);
    } else {
      inputs_.assign(targets_.size(), Column(this->length()));
      gram_.reserve(targets_.size());
    }
  }

  [[nodiscard]] Number predict(InputOf<Number> u) const {
    return fast_ ? fast_->predict(parts_of(u)) : LinearModelOf<Number>::predict(u);
  }

  Number learn(InputOf<Number> u, Number target) {
    const double step = decay_.next(step_);
    if (fast_) return fast_->learn(parts_of(u), this->is_on_line(), std::real(target), step);

    const Number prediction = predict(u);
    const std::size_t oldest = seen_++ % inputs_.size();
    std::copy_n(this->regressor().data(), this->length(), inputs_[oldest].data());
    targets_[oldest] = target;

    const std::span errors = std::span(errors_).first(std::min(seen_, inputs_.size()));
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = targets_[i] - this->output_for(inputs_[i]);
    gram_.factor(errors.size(), [&](std::size_t i, std::size_t j) {
      return dot_conjugate(inputs_[i], inputs_[j]) + (i == j ? regularization_ : 0);
    });
    gram_.solve(errors);
    for (std::size_t i = 0; i < errors.size(); ++i) this->move_along(inputs_[i], step * errors[i]);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return count({static_cast<double>(this->taps()), 0, static_cast<double>(targets_.size())});
  }

  void state(Archive& archive) {
    if (fast_ && archive.version() >= 2) return archive(*fast_, decay_);
    inputs_.resize(targets_.size(), Column(this->length()));
    LinearModelOf<Number>::state(archive);
    for (Column& input : inputs_) archive(std::span(input));
    archive(std::span(targets_), seen_, decay_);
    if (fast_) hand_over(*fast_);
  }

 private:
  using Column = typename LinearModelOf<Number>::Column;

  // Version 1 saved a long filter as it did a short one.
  void hand_over(FastProjection& fast) {
    for (std::size_t age = std::min(seen_, inputs_.size()); age > 0; --age) {
      const std::size_t i = (seen_ - age) % inputs_.size();
      fast.learn(parts_of(inputs_[i]).first(this->taps()), false,
                 std::real(targets_[i] - this->output_for(inputs_[i])), 0);
    }
    fast.set_weights(parts_of(this->weights()));
    inputs_.clear();
  }

  double step_;
  StepDecay decay_;
  double regularization_;
  std::vector<Column> inputs_;  // U, in a ring
  std::vector<Number> targets_;
  std::size_t seen_ = 0;
  std::vector<Number> errors_;
  std::conditional_t<is_complex<Number>, HermitianSystem, Cholesky> gram_;
  std::optional<FastProjection> fast_;
};

}  // namespace

KAFBENCH_PLUGIN(AffineProjection)
