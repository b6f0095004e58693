// Spline adaptive filters. Scarpiniti, Comminiello, Parisi and Uncini, Signal Processing 93(4),
// 2013, for the Wiener structure, and 100, 2014, for the Hammerstein one.
//
// It learns weights w, from (1, 0, …, 0), and the knots q of a curve φ:
//
//   "wiener"  y = φ(wᵀu)        "hammerstein"  y = Σ wₗ φ(uₗ)
//
//   w += step · e ∂y/∂w,   q += knot_step · e ∂y/∂q,   both from the old values.
//
// That starts from y = u₀, which suits only a target in the inputs' unit. So where the step is left
// to the data, y is also multiplied by the ratio of the targets' size to the inputs'.

#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

#include "curve.hpp"

namespace {

using namespace kafbench;

// A step that the suite gives, or else a share of the one that would remove the error.
class Step {
 public:
  Step(const Settings& settings, const std::string& name)
      : given_(TargetSize::given(settings, name.c_str())),
        relative_(settings.real("relative_" + name)) {}

  [[nodiscard]] bool is_given() const { return given_.has_value(); }

  // The gradient's usual size is added, so that a flat stretch of the curve takes no huge step.
  // That is at least `least_power`, or in a silence the step would grow until noise undid the
  // model.
  double along(Values gradient, double least_power) {
    if (given_) return *given_;
    const double power = dot(gradient, gradient);
    usual_power_ += 0.01 * (power - usual_power_);
    return std::isnormal(power) ? relative_ / (power + std::max(usual_power_, least_power)) : 0;
  }

  void state(Archive& archive) { archive(usual_power_); }

 private:
  std::optional<double> given_;
  double relative_;
  double usual_power_ = 0;
};

class SplineFilter {
 public:
  static Description describe() {
    return {
        .id = "spline",
        .summary = "Linear filter with a learned curve after it, or before it",
        .citation =
            "M. Scarpiniti, D. Comminiello, R. Parisi and A. Uncini, \"Nonlinear spline adaptive "
            "filtering\", Signal Processing 93(4), 2013",
        .parameters =
            {choice("structure", {"wiener", "hammerstein"},
                    "The curve comes after the filter, or before it."),
             integer("knots", 23, "Values that the curve goes through.").at_least(4).at_most(10000),
             real("spacing", 0.15,
                  "Between knots. The default is also divided by √L, which makes it a fifth of one "
                  "input's deviation.")
                 .symbol("Δx")
                 .above(0)
                 .times_scale()
                 .adapt_default(parameters::for_one_input)
                 .log_search(0.01, 0.3),
             TargetSize::parameter(
                 "step", "Step size of the weights. -1 follows the data, by relative_step.")
                 .symbol("μ_w"),
             TargetSize::relative(
                 "relative_step", 0.2,
                 "With step = -1: the most of an error that the weights' step removes."),
             TargetSize::parameter(
                 "knot_step", "Step size of the knots. -1 follows the data, by relative_knot_step.")
                 .symbol("μ_q"),
             TargetSize::relative("relative_knot_step", 0.03, "The same for the knots."),
             StepDecay::parameter()},
        .complexity = {"2L + 32; with \"hammerstein\", 21L + 2",
                       [](StepSize size) { return 2 * size.dimension + 32; }},
        .family = families::fixed_size,
        .use_when = "Use it on a linear system with one static distortion, such as a saturation."};
  }

  explicit SplineFilter(const Settings& settings)
      : is_wiener_(settings.choice("structure") == "wiener"),
        step_(settings, "step"),
        knot_step_(settings, "knot_step"),
        decay_(settings),
        weights_(settings.dimension()),
        curve_(settings.integer("knots"), settings.real("spacing")),
        unit_(step_.is_given() ? 1 : 0),
        places_(is_wiener_ ? 1 : weights_.size()),
        by_weights_(weights_.size()),
        by_knots_(curve_.knots().size()) {
    weights_[0] = 1;
  }

  [[nodiscard]] double predict(Input u) const { return unit_ * output(u); }

  double learn(Input u, double target) {
    const double y = output(u);
    const double prediction = unit_ * y;
    if (!step_.is_given()) follow_unit(u, target);
    const double error = decay_.next(1) * (unit_ > 0 ? target / unit_ - y : 0);

    find_gradients(u);
    const double faint = static_cast<double>(u.size()) * curve_.spacing() * curve_.spacing();
    const double knot_step = knot_step_.along(by_knots_, is_wiener_ ? 0 : dot(weights_, weights_));
    add_scaled(weights_, step_.along(by_weights_, 10 * faint) * error, by_weights_);
    add_scaled(curve_.knots(), knot_step * error, by_knots_);
    if (is_wiener_ && !step_.is_given() && places_[0].is_held) draw_in(u);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return is_wiener_ ? 2 * size.dimension + 32 : 21 * size.dimension + 2;
  }

  void state(Archive& archive) {
    archive(std::span(weights_), curve_, step_, knot_step_, decay_, unit_, target_squares_,
            input_squares_);
  }

 private:
  // It leaves the places on the curve, and for "hammerstein" ∂y/∂wₗ = φ(uₗ).
  [[nodiscard]] double output(Input u) const {
    if (is_wiener_) return curve_.value(places_[0] = curve_.place_of(dot(weights_, u)));
    for (std::size_t l = 0; l < u.size(); ++l)
      by_weights_[l] = curve_.value(places_[l] = curve_.place_of(u[l]));
    return dot(weights_, by_weights_);
  }

  void find_gradients(Input u) {
    if (is_wiener_) {
      std::copy_n(u.data(), u.size(), by_weights_.data());
      scale(by_weights_, curve_.slope(places_[0]));
    }
    std::ranges::fill(by_knots_, 0);
    for (std::size_t l = 0; l < places_.size(); ++l) {
      double* knot = &by_knots_[places_[l].first];
      for (const double share : places_[l].basis())
        *knot++ += (is_wiener_ ? 1 : weights_[l]) * share;
    }
  }

  // Beyond its ends the curve is flat, so a w that has grown too large has no gradient to return
  // by.
  void draw_in(Input u) {
    const double excess = std::abs(dot(weights_, u)) / curve_.reach();
    if (excess > 1) scale(weights_, std::pow(std::min(excess, 100.0), -0.02));
  }

  // An input counts no further than the curve reaches, or one wild value would set the unit.
  void follow_unit(Input u, double target) {
    const double least = curve_.spacing() * curve_.spacing();
    const double most = least * static_cast<double>(by_knots_.size() * by_knots_.size());
    target_squares_ += target * target;
    input_squares_ += std::clamp(dot(u, u) / static_cast<double>(u.size()), least, most);
    unit_ = std::sqrt(target_squares_ / input_squares_);
  }

  bool is_wiener_;
  Step step_;
  Step knot_step_;
  StepDecay decay_;
  Vector weights_;
  Curve curve_;
  double unit_;
  double target_squares_ = 0;
  double input_squares_ = 0;

  mutable std::vector<Curve::Place> places_;
  mutable Vector by_weights_;  // ∂y/∂w
  Vector by_knots_;            // ∂y/∂q
};

}  // namespace

KAFBENCH_PLUGIN(SplineFilter)
