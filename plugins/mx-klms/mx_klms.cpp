// Mixture kernel LMS. Pokharel, Seth and Príncipe, IJCNN 2013.
//
// One KLMS for each width shares the centres. A softmax of gates v mixes their outputs, and the
// gates learn by gradient descent which width to trust.
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class MixtureKlms {
 public:
  static Description describe() {
    return {
        .id = "mx-klms",
        .summary = "Kernel LMS that learns how to mix several widths",
        .citation =
            "R. Pokharel, S. Seth and J. C. Príncipe, \"Mixture kernel least mean square\", Int. "
            "Joint Conf. Neural Networks, 2013",
        .parameters =
            {parameters::relaxed_step(0.8), StepDecay::parameter(), parameters::widths(0.5),
             TargetSize::parameter("gate_step", "Step of the gates. -1 takes relative_gate_step.")
                 .symbol("μ"),
             real("relative_gate_step", 0.1, "gate_step, times the targets' mean square so far.")
                 .at_least(0)
                 .log_search(1e-4, 10),
             parameters::budget(10000, "Most centres kept. At the budget, learning stops."),
             parameters::variant(
                 "kafbox moves the gates by y_q + y, where the gradient has y_q − y."),
             parameters::gaussian_only()},
        .complexity = {"(L + 2)r + 15",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return (l + 2) * r + 15;
                       }},
        .family = families::kernel_lms,
        .use_when = "Use it in place of klms to let the data choose among widths."};
  }

  explicit MixtureKlms(const Settings& settings)
      : step_(settings.real("step")),
        decay_(settings),
        gate_step_(TargetSize::given(settings, "gate_step")),
        relative_gate_step_(settings.real("relative_gate_step")),
        budget_(settings.integer("budget")),
        sign_(settings.choice("variant") == "kafbox" ? 1 : -1) {
    for (const double sigma : settings.reals("sigmas"))
      experts_.push_back({Dictionary(settings.dimension(), sigma)});
    share_out();
  }

  [[nodiscard]] double predict(Input u) const {
    double mixture = 0;
    for (const Expert& expert : experts_)
      mixture += expert.share * (expert.output = expert.dictionary.evaluate(u));
    return mixture;
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    if (experts_[0].dictionary.size() >= budget_) return prediction;
    const double error = target - prediction;

    // ∂y/∂v_q = ψ_q (y_q − y).
    const double size = target_size_.after(target);
    const double gate_step =
        gate_step_.value_or(size > 0 ? relative_gate_step_ / (size * size) : 0);
    for (Expert& expert : experts_)
      expert.gate += 2 * gate_step * error * expert.share * (expert.output + sign_ * prediction);
    share_out();

    const double correction = decay_.next(step_) * error;
    for (Expert& expert : experts_) expert.dictionary.add(u, correction * expert.share);
    return prediction;
  }

  [[nodiscard]] std::size_t atoms() const {
    return experts_.size() * experts_[0].dictionary.size();
  }

  void state(Archive& archive) {
    for (Expert& expert : experts_) archive(expert.dictionary, expert.gate);
    archive(decay_, target_size_);
    share_out();
  }

 private:
  struct Expert {
    Dictionary dictionary;
    double gate = 0;            // v_q
    double share = 0;           // ψ_q
    mutable double output = 0;  // y_q, at the latest input
  };

  // The softmax. Taking the largest gate off first keeps it from overflowing.
  void share_out() {
    const double largest = std::ranges::max_element(experts_, {}, &Expert::gate)->gate;
    double total = 0;
    for (Expert& expert : experts_) total += expert.share = std::exp(expert.gate - largest);
    for (Expert& expert : experts_) expert.share /= total;
  }

  double step_;
  StepDecay decay_;
  std::optional<double> gate_step_;
  double relative_gate_step_;
  std::size_t budget_;
  double sign_;
  std::vector<Expert> experts_;
  TargetSize target_size_;
};

}  // namespace

KAFBENCH_PLUGIN(MixtureKlms)
