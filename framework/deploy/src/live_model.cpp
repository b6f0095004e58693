#include <fmt/format.h>

#include <deploy/live_model.hpp>
#include <deploy/opening.hpp>
#include <host/divergence.hpp>

namespace kafbench::deploy {

namespace {

// A missing input is passed over. Four maxima at once keep the processor from waiting on one.
double largest_in(std::span<const double> input) {
  std::array<double, 4> largest{};
  std::size_t i = 0;
  for (; i + largest.size() <= input.size(); i += largest.size()) {
    for (std::size_t lane = 0; lane < largest.size(); ++lane)
      largest[lane] = std::max(largest[lane], std::abs(input[i + lane]));
  }
  for (; i < input.size(); ++i) largest[0] = std::max(largest[0], std::abs(input[i]));
  return std::max(std::max(largest[0], largest[1]), std::max(largest[2], largest[3]));
}

}  // namespace

Deployment start(const host::Plugin& plugin, const Request& request) {
  const double scale = request.scale.value_or(1);
  const host::Values values =
      host::resolve(plugin.parameters(), request.given, request.dimension, scale);
  if (plugin.language() != host::Language::native) {
    const std::string refusal = plugin.rehearse(values, request.dimension);
    plugin.rest();
    if (!refusal.empty()) throw host::ModelError(refusal, 0, true);
  }
  Deployment deployment({&plugin, values, request.seed}, {request.dimension}, scale);
  const std::vector<std::size_t> followers = scale_followers(plugin.parameters(), request.given);
  if (!request.scale && !followers.empty()) deployment.opening = {request.opening, followers};
  return deployment;
}

LiveModel LiveModel::copy() const try {
  Deployment twin(deployed_, deployed_.shape, deployed_.scale);
  twin.model->load(deployed_.model->save());
  twin.learned = deployed_.learned;
  twin.largest_target = deployed_.largest_target;
  return LiveModel(std::move(twin));
} catch (const host::ModelError& error) {
  fail(error);
}

double LiveModel::answer(std::span<const double> input, std::optional<double> target) {
  double prediction = std::nan("");
  process(input, target ? std::span(&*target, 1) : std::span<double>(), {&prediction, 1});
  return prediction;
}

void LiveModel::process(std::span<const double> inputs, std::span<const double> targets,
                        std::span<double> predictions) try {
  if (believes_all(inputs, targets)) return take_believed(inputs, targets, predictions);
  const std::size_t dimension = deployed_.shape.dimension;
  for (std::size_t first = 0, n = 0; n <= predictions.size(); ++n) {
    const bool is_end = n == predictions.size();
    const double* target = is_end || targets.empty() ? nullptr : &targets[n];
    if (!is_end && believes(inputs.subspan(n * dimension, dimension), target)) continue;
    take_believed(inputs.subspan(first * dimension, (n - first) * dimension),
                  targets.empty() ? targets : targets.subspan(first, n - first),
                  predictions.subspan(first, n - first));
    if (!is_end) pass_over(inputs.subspan(n * dimension, dimension), target, predictions[n]);
    first = n + 1;
  }
} catch (const host::ModelError& error) {
  fail(error);
}

// As believes() for each, in the usual case, and far sooner.
bool LiveModel::believes_all(std::span<const double> inputs, std::span<const double> targets) {
  const std::array sizes{std::pair(&deployed_.input_size, largest_in(inputs)),
                         std::pair(&deployed_.target_size, largest_in(targets))};
  if (!std::ranges::all_of(sizes, [](const auto& one) { return one.first->covers(one.second); }))
    return false;
  for (const auto& [magnitude, size] : sizes) {
    if (targets.empty()) break;
    magnitude->see(size);
    magnitude->calm += targets.size() - 1;
  }
  return true;
}

// A sample that is only predicted leaves no trace.
bool LiveModel::believes(std::span<const double> input, const double* target) {
  const double size = largest_in(input);
  if (target == nullptr) return !deployed_.input_size.is_absurd(size);
  const bool has_sound_input = deployed_.input_size.admits(size);
  return deployed_.target_size.admits(*target) && has_sound_input;
}

void LiveModel::pass_over(std::span<const double> input, const double* target, double& prediction) {
  constexpr std::size_t most_named = 5;
  const double size = largest_in(input);
  const bool is_input = deployed_.input_size.is_absurd(size);
  prediction = datasets::no_value;
  if (!is_input) take_block(input, {}, {&prediction, 1});
  if (remarks_.size() == most_named) return;
  remarks_.push_back(
      fmt::format("{} is {:.6g}, over a million times the largest before it, so that sample {}",
                  is_input ? "the size of an input" : "a target", is_input ? size : *target,
                  is_input ? "gets nan, and is not learned" : "is not learned"));
}

void LiveModel::allow_for(double target) {
  if (deployed_.largest_target)
    deployed_.largest_target = std::max(*deployed_.largest_target, std::abs(target));
}

void LiveModel::take_believed(std::span<const double> inputs, std::span<const double> targets,
                              std::span<double> predictions) {
  const std::size_t dimension = deployed_.shape.dimension;
  std::size_t done = 0;
  for (; deployed_.opening && done < targets.size(); ++done) {
    const std::span input = inputs.subspan(done * dimension, dimension);
    take_block(input, targets.subspan(done, 1), predictions.subspan(done, 1));
    extend_opening(deployed_, input, targets[done]);
  }
  if (done < predictions.size())
    take_block(inputs.subspan(done * dimension), targets.subspan(done), predictions.subspan(done));
}

void LiveModel::take(const host::Lesson& lesson) try {
  const bool follows_rows = deployed_.model->follows_rows();
  if (lesson.is_in_step() && !follows_rows)
    return take_block(lesson.asked, lesson.targets, lesson.predictions);
  deployed_.model->learn(lesson);
  double largest = 0;
  for (const double target : lesson.targets) largest = std::max(largest, std::abs(target));
  for (const host::Passing& row : lesson.passings)
    largest = std::max(largest, std::abs(row.target));
  deployed_.largest_target = std::max(deployed_.largest_target.value_or(0), largest);
  for (const double prediction : lesson.predictions) judge(prediction, largest);
  deployed_.learned += follows_rows ? lesson.passings.size() : lesson.targets.size();
  if (!follows_rows && !lesson.targets.empty()) {
    const std::span last = lesson.taught.last(deployed_.shape.dimension);
    last_learned_.assign(last.begin(), last.end());
  }
} catch (const host::ModelError& error) {
  fail(error);
}

void LiveModel::fail(const host::ModelError& error) const {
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
    last_learned_.assign(inputs.end() - static_cast<std::ptrdiff_t>(deployed_.shape.dimension),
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
  using Guard = host::DivergenceGuard;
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

}  // namespace kafbench::deploy
