// Filtered-x NLMS, for active noise control. Morgan, IEEE Trans. ASSP 28(4), 1980. With a
// trigonometric expansion it is the filtered-s LMS of Das and Panda, IEEE Trans. Speech and Audio
// Processing 12(3), 2004.
//
// A loudspeaker plays v = wᵀf, where f are the input's features, and the microphone hears that
// through the secondary path s. So the prediction is
//
//   y(n) = Σ sₖ v(n − k),
//
// from the outputs as they were played. The filter never has the noise itself, only what is left of
// it, e. With f′ the features filtered by its model of that path:
//
//   w += step · e f′ / (‖f′‖² + regularization)

#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>
#include <kafbench/sdk/long_filters.hpp>
#include <numbers>

namespace {

using namespace kafbench;

// One function of each input, with its weights.
class Branch {
 public:
  Branch(std::size_t inputs, std::size_t path)
      : weights(inputs),
        features(inputs),
        past_(inputs, path),
        first_(path, 1),
        filtered_(inputs, 1) {}

  // The features as they are now. `is_shifted` says that the input is the last one with a new value
  // in front, so that only one is new.
  template <class Function>
  void expand(Input u, bool is_shifted, const Function& function) const {
    const std::size_t fresh = is_shifted ? 1 : u.size();
    std::ranges::transform(u.first(fresh), features.begin(), function);
    std::copy_n(past_[0].data(), u.size() - fresh, features.data() + fresh);
  }

  // Moves on by those features. Once they have been a delay line for the length of the path, so are
  // the filtered ones, and a step takes O(K + L) in place of O(KL).
  void pass(Values path) {
    past_.push(features);
    first_.shift(features[0]);
    if (past_.shifts() >= path.size()) return filtered_.shift(dot(path, first_[0]));
    const std::span<double> sums = filtered_.add();
    std::ranges::fill(sums, 0);
    for (std::size_t k = 0; k < path.size(); ++k) add_scaled(sums, path[k], past_[k]);
  }

  [[nodiscard]] Values filtered() const { return filtered_[0]; }

  void state(Archive& archive) { archive(std::span(weights), past_, first_, filtered_); }

  detail::AlignedVector weights;
  mutable detail::AlignedVector features;

 private:
  InputHistory past_;   // the features, as far back as the path reaches
  InputHistory first_;  // the same of the first one alone
  InputHistory filtered_;
};

class FilteredX {
 public:
  static Description describe() {
    return {
        .id = "filtered-x",
        .summary = "NLMS whose output reaches the error through a known path",
        .citation =
            "D. R. Morgan, \"An analysis of multiple correlation cancellation loops with a filter "
            "in the auxiliary path\", IEEE Trans. Acoustics, Speech, and Signal Processing 28(4), "
            "1980",
        .parameters =
            {reals("secondary_path", {1},
                   "The response from the loudspeaker to the microphone, from lag 0. With the "
                   "default there is none, and it is nlms.")
                 .symbol("s"),
             reals("path_model", {0},
                   "What the filter takes that path to be. 0 takes the path itself.")
                 .symbol("ŝ"),
             real("step", 0.01, "Step size. The longer the path's delay, the smaller it must be.")
                 .symbol("μ")
                 .above(0)
                 .below(2)
                 .log_search(0.001, 0.3),
             StepDecay::parameter(), parameters::update_regularization(1e-3).times_scale(2),
             choice("expansion", {"none", "trigonometric"},
                    "Whether the features are the inputs alone, or also their sines and cosines."),
             integer("degree", 2, "Harmonics of each input.")
                 .symbol("P")
                 .at_least(1)
                 .at_most(100)
                 .only_with("expansion", {"trigonometric"}),
             real(
                 "amplitude", 2,
                 "The inputs should lie within about this of 0. The default is also divided by √L.")
                 .above(0)
                 .times_scale()
                 .adapt_default(parameters::for_one_input)
                 .only_with("expansion", {"trigonometric"})},
        .complexity =
            {"(2P + 1)(3L + K) + K + 2 on a delay line, for paths of K taps and P harmonics",
             [](StepSize size) { return 3 * size.dimension + 4; }},
        .family = families::long_filter,
        .use_when =
            "Use it for active noise control, with the secondary_path that you have measured.",
        .needs_turns = true};
  }

  explicit FilteredX(const Settings& settings)
      : path_(settings.reals("secondary_path")),
        model_(settings.reals("path_model") == Vector{0} ? path_ : settings.reals("path_model")),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        frequency_(std::numbers::pi / settings.real("amplitude")),
        branches_(settings.choice("expansion") == "none" ? 1 : 2 * settings.integer("degree") + 1,
                  Branch(settings.dimension(), model_.size())),
        inputs_(settings.dimension(), 1),
        played_(path_.size(), 1) {
    if (dot(path_, path_) == 0 || dot(model_, model_) == 0)
      throw Refusal("a path that is 0 throughout carries no sound");
  }

  [[nodiscard]] double predict(Input u) const { return heard(output(u)); }

  double learn(Input u, double target) {
    const double v = output(u);
    const double prediction = heard(v);
    play(u, v);

    double power = regularization_;
    for (const Branch& branch : branches_) power += dot(branch.filtered(), branch.filtered());
    const double step = decay_.next(step_);
    for (Branch& branch : branches_) {
      if (power > 0)
        add_scaled(branch.weights, step * (target - prediction) / power, branch.filtered());
    }
    return prediction;
  }

  void advance(Input u) { play(u, output(u)); }

  [[nodiscard]] double multiplications(StepSize size) const {
    return static_cast<double>(branches_.size()) *
               (3 * size.dimension + static_cast<double>(model_.size())) +
           static_cast<double>(path_.size()) + 2;
  }

  void state(Archive& archive) {
    for (Branch& branch : branches_) archive(branch);
    archive(inputs_, played_, has_played_, decay_);
  }

 private:
  // v = wᵀf.
  [[nodiscard]] double output(Input u) const {
    std::copy_n(u.data(), u.size(), branches_[0].features.data());
    const bool is_shifted = has_played_ && inputs_.is_followed_by(u);
    for (std::size_t p = 1; 2 * p < branches_.size(); ++p) {
      const double rate = static_cast<double>(p) * frequency_;
      branches_[2 * p - 1].expand(u, is_shifted, [&](double x) { return std::sin(rate * x); });
      branches_[2 * p].expand(u, is_shifted, [&](double x) { return std::cos(rate * x); });
    }
    double v = 0;
    for (const Branch& branch : branches_) v += dot(branch.weights, branch.features);
    return v;
  }

  // At the microphone, if v is played now.
  [[nodiscard]] double heard(double v) const {
    return path_[0] * v + dot(Values(path_).subspan(1), played_[0]);
  }

  void play(Input u, double v) {
    for (Branch& branch : branches_) branch.pass(model_);
    inputs_.push(u);
    played_.shift(v);
    has_played_ = true;
  }

  Vector path_;
  Vector model_;
  double step_;
  StepDecay decay_;
  double regularization_;
  double frequency_;
  std::vector<Branch> branches_;  // the inputs, and then the sine and the cosine of each harmonic
  InputHistory inputs_;
  InputHistory played_;
  bool has_played_ = false;
};

}  // namespace

KAFBENCH_PLUGIN(FilteredX)
