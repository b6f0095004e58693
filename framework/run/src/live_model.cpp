#include <fmt/format.h>

#include <run/live_model.hpp>
#include <trial/divergence.hpp>

namespace kafbench::run {

double LiveModel::answer(std::span<const double> input, std::optional<double> target) {
  double prediction = std::nan("");
  try {
    target ? deployed_.model->process(input, {&*target, 1}, {&prediction, 1})
           : deployed_.model->predict(input, {&prediction, 1});
  } catch (const host::ModelError& error) {
    throw Broken(fmt::format("{} failed: {}", deployed_.plugin->id(), error.what()));
  }
  if (target) last_learned_.assign(input.begin(), input.end());
  judge(prediction, target);
  deployed_.learned += target ? 1 : 0;
  return prediction;
}

void LiveModel::check_last_step() {
  if (!last_learned_.empty()) answer(last_learned_);
}

void LiveModel::judge(double prediction, std::optional<double> target) {
  using Guard = trial::DivergenceGuard;
  Guard guard(deployed_.largest_target.value_or(0));
  if (target) guard.see(*target);
  // An old model does not say how large its targets were, so its first answers stand in for them.
  if (!deployed_.largest_target) answers_on_trust_ = Guard::fewest_targets;
  if (answers_on_trust_ > 0) {
    --answers_on_trust_;
    guard.see(prediction);
  }
  const bool is_early = deployed_.learned < Guard::fewest_targets && target;
  if (is_early ? !std::isfinite(prediction) : !guard.admits(prediction))
    throw Broken(
        fmt::format("{} diverged: {}", deployed_.plugin->id(), guard.describe(prediction)));
  deployed_.largest_target = guard.largest_target();
}

}  // namespace kafbench::run
