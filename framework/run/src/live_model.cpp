#include <fmt/format.h>

#include <run/live_model.hpp>
#include <run/opening.hpp>
#include <trial/divergence.hpp>

namespace kafbench::run {

double LiveModel::answer(std::span<const double> input, std::optional<double> target) {
  double prediction = std::nan("");
  process(input, target ? std::span(&*target, 1) : std::span<double>(), {&prediction, 1});
  return prediction;
}

void LiveModel::process(std::span<const double> inputs, std::span<const double> targets,
                        std::span<double> predictions) try {
  const std::size_t dimension = deployed_.dimension;
  std::size_t done = 0;
  for (; deployed_.opening && done < targets.size(); ++done) {
    const std::span input = inputs.subspan(done * dimension, dimension);
    take_block(input, targets.subspan(done, 1), predictions.subspan(done, 1));
    extend_opening(deployed_, input, targets[done]);
  }
  if (done < predictions.size())
    take_block(inputs.subspan(done * dimension), targets.subspan(done), predictions.subspan(done));
} catch (const host::ModelError& error) {
  throw Broken(fmt::format("{} failed: {}", deployed_.plugin->id(), error.what()));
}

void LiveModel::take_block(std::span<const double> inputs, std::span<const double> targets,
                           std::span<double> predictions) {
  if (const auto stand_in = answer_without_scale(deployed_)) {
    std::ranges::fill(predictions, *stand_in);
  } else if (targets.empty()) {
    deployed_.model->predict(inputs, predictions);
  } else {
    deployed_.model->process(inputs, targets, predictions);
    last_learned_.assign(inputs.end() - static_cast<std::ptrdiff_t>(deployed_.dimension),
                         inputs.end());
  }
  for (std::size_t n = 0; n < predictions.size(); ++n) {
    judge(predictions[n], targets.empty() ? std::nullopt : std::optional(targets[n]));
    deployed_.learned += targets.empty() ? 0 : 1;
  }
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
