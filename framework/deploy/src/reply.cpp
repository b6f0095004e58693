#include <algorithm>
#include <deploy/reply.hpp>

namespace kafbench::deploy {

bool reply_to(LiveModel& model, std::span<const double> input, std::span<const double> targets,
              Reply& reply) {
  Deployment& deployment = model.deployment();
  const auto is_missing = [](double value) { return std::isnan(value); };
  if (std::ranges::any_of(targets, is_missing)) targets = {};
  reply.predictions.assign(deployment.shape.outputs, datasets::no_value);
  const bool has_input =
      deployment.plugin->accepts_missing() || std::ranges::none_of(input, is_missing);
  if (has_input) model.process(input, targets, reply.predictions);
  reply.answers.clear();
  for (const double prediction : reply.predictions) {
    const std::size_t k = reply.answers.size();
    const double target = targets.empty() ? datasets::no_value : targets[k];
    reply.answers.push_back(deployment.intervals
                                ? deployment.intervals->take({.output = k}, prediction, target)
                                : schedule::Answer{prediction});
  }
  return has_input;
}

}  // namespace kafbench::deploy
