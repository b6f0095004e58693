#include <fmt/format.h>

#include <datasets/complex_text.hpp>
#include <deploy/live_model.hpp>
#include <deploy/opening.hpp>
#include <host/divergence.hpp>
#include <numeric>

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

// Among the parts of one target, in samples of so many outputs.
double largest_of(const TargetState& target, std::span<const double> targets, std::size_t outputs) {
  if (targets.size() == 1) return std::abs(targets[0]);
  if (target.parts == outputs) return largest_in(targets);
  double largest = 0;
  for (std::size_t at = target.first; at < targets.size(); at += outputs)
    largest = std::max(largest, largest_in(targets.subspan(at, target.parts)));
  return largest;
}

}  // namespace

std::string why_unsuited(const host::Plugin& plugin, const host::GivenValues& given,
                         bool is_complex) {
  for (std::size_t i = 0; i < given.size(); ++i) {
    std::string reason =
        host::why_unsuited(plugin.parameters()[i], is_complex && plugin.takes_complex());
    if (given[i] && !reason.empty()) return reason;
  }
  return "";
}

Deployment start(const host::Plugin& plugin, const Request& request) {
  const Signature signature = request.signature.as_given_to(plugin);
  const host::Form form = signature.form(signature.is_complex() && plugin.takes_complex());
  const double scale = request.scale.value_or(1);
  const host::Values values =
      host::resolve(plugin.parameters(), request.given, form.length(), scale);
  std::string refusal = why_unsuited(plugin, request.given, signature.is_complex());
  if (plugin.needs().order() && signature.is_complex() && !form.is_complex)
    refusal = "it takes only real signals";
  if (refusal.empty() && plugin.language() != host::Language::native) {
    refusal = plugin.rehearse(values, form);
    plugin.rest();
  }
  if (!refusal.empty()) throw host::ModelError(refusal, 0, true);
  Deployment deployment({&plugin, values, request.seed}, signature, form.is_complex, scale);
  const std::vector<std::size_t> followers =
      scale_followers(plugin.parameters(), request.given, form.is_complex);
  if (!request.scale && !followers.empty()) deployment.opening = {request.opening, followers};
  return deployment;
}

LiveModel LiveModel::copy() const try {
  return LiveModel(deployed_.twin());
} catch (const host::ModelError& error) {
  fail(error);
}

void LiveModel::process(std::span<const double> inputs, std::span<const double> targets,
                        std::span<double> predictions) try {
  if (!targets.empty() && deployed_.plugin->needs().lags) require_lags(inputs);
  if (believes_all(inputs, targets)) return take_believed(inputs, targets, predictions);
  const std::size_t dimension = deployed_.shape.dimension;
  const std::size_t outputs = deployed_.shape.outputs;
  const std::size_t count = predictions.size() / outputs;
  const auto targets_of = [&](std::size_t first, std::size_t samples) {
    return targets.empty() ? targets : targets.subspan(first * outputs, samples * outputs);
  };
  for (std::size_t first = 0, n = 0; n <= count; ++n) {
    const bool is_end = n == count;
    if (!is_end && believes(inputs.subspan(n * dimension, dimension), targets_of(n, 1))) continue;
    take_believed(inputs.subspan(first * dimension, (n - first) * dimension),
                  targets_of(first, n - first),
                  predictions.subspan(first * outputs, (n - first) * outputs));
    if (!is_end)
      pass_over(inputs.subspan(n * dimension, dimension), targets_of(n, 1),
                predictions.subspan(n * outputs, outputs));
    first = n + 1;
  }
} catch (const host::ModelError& error) {
  fail(error);
}

// One jump may be a missing row, or a new recording. Three in a row are no signal's lags.
void LiveModel::require_lags(std::span<const double> inputs) {
  constexpr std::size_t most_jumps = 2;
  const std::size_t dimension = deployed_.shape.dimension;
  const std::size_t parts = deployed_.shape.parts();
  std::size_t jumps = jumps_;
  for (std::span<const double> last = last_learned_; !inputs.empty();
       inputs = inputs.subspan(dimension)) {
    const std::span input = inputs.first(dimension);
    const bool follows =
        last.empty() || std::ranges::equal(input.subspan(parts), last.first(dimension - parts));
    jumps = follows ? 0 : jumps + 1;
    if (jumps > most_jumps)
      throw Broken(
          fmt::format("{} needs a delay line: each input must be the one before it with a new "
                      "value in front, as 3,2,1 and then 4,3,2. These are not",
                      deployed_.plugin->id()));
    last = input;
  }
  jumps_ = jumps;
}

// As believes() for each, in the usual case, and far sooner.
bool LiveModel::believes_all(std::span<const double> inputs, std::span<const double> targets) {
  const std::size_t outputs = deployed_.shape.outputs;
  const double input_size = largest_in(inputs);
  if (!deployed_.input_size.covers(input_size)) return false;
  if (targets.empty()) return true;
  sizes_.clear();
  for (const TargetState& target : deployed_.targets) {
    if (!target.size.covers(sizes_.emplace_back(largest_of(target, targets, outputs))))
      return false;
  }
  const auto see = [more = targets.size() / outputs - 1](pipeline::Magnitude& magnitude,
                                                         double size) {
    magnitude.see(size);
    magnitude.calm += more;
  };
  see(deployed_.input_size, input_size);
  for (std::size_t k = 0; k < sizes_.size(); ++k) see(deployed_.targets[k].size, sizes_[k]);
  return true;
}

// A sample that is only predicted leaves no trace.
bool LiveModel::believes(std::span<const double> input, std::span<const double> targets) {
  const double size = largest_in(input);
  if (targets.empty()) return !deployed_.input_size.is_absurd(size);
  bool is_believed = deployed_.input_size.admits(size);
  for (TargetState& target : deployed_.targets)
    is_believed = target.size.admits(largest_of(target, targets, targets.size())) && is_believed;
  return is_believed;
}

void LiveModel::pass_over(std::span<const double> input, std::span<const double> targets,
                          std::span<double> predictions) {
  constexpr std::size_t most_named = 5;
  const double size = largest_in(input);
  const bool is_input = deployed_.input_size.is_absurd(size);
  std::ranges::fill(predictions, datasets::no_value);
  if (!is_input) take_block(input, {}, predictions);
  if (remarks_.size() == most_named) return;
  std::string what = fmt::format("the size of an input is {:.6g}", size);
  for (const TargetState& target : deployed_.targets) {
    if (is_input || !target.size.is_absurd(largest_of(target, targets, targets.size()))) continue;
    what = "a target is " +
           datasets::value_text(
               {targets[target.first], target.parts == 2 ? targets[target.first + 1] : 0}, 6);
  }
  remarks_.push_back(
      fmt::format("{}, over a million times the largest before it, so that sample {}", what,
                  is_input ? "gets nan, and is not learned" : "is not learned"));
}

void LiveModel::allow_for(std::span<const double> targets) {
  for (TargetState& target : deployed_.targets) {
    if (target.largest)
      target.largest =
          std::max(*target.largest, largest_of(target, targets, deployed_.shape.outputs));
  }
}

void LiveModel::take_believed(std::span<const double> inputs, std::span<const double> targets,
                              std::span<double> predictions) {
  const std::size_t outputs = deployed_.shape.outputs;
  while (deployed_.opening && !targets.empty()) {
    const std::span input = inputs.first(deployed_.shape.dimension);
    take_block(input, targets.first(outputs), predictions.first(outputs));
    extend_opening(deployed_, input, targets.first(outputs));
    inputs = inputs.subspan(input.size());
    targets = targets.subspan(outputs);
    predictions = predictions.subspan(outputs);
  }
  if (!predictions.empty()) take_block(inputs, targets, predictions);
}

void LiveModel::take(const host::Lesson& lesson) try {
  const bool follows_rows = deployed_.model->follows_rows();
  if (lesson.is_in_step() && !follows_rows)
    return take_block(lesson.asked, lesson.targets, lesson.predictions);
  deployed_.model->learn(lesson);
  for (TargetState& target : deployed_.targets) target.largest = target.largest.value_or(0);
  allow_for(lesson.targets);
  sizes_.clear();
  for (const host::Passing& row : lesson.passings) sizes_.push_back(row.target);
  allow_for(sizes_);
  require(judge(lesson.predictions, {}, true));
  deployed_.learned +=
      follows_rows ? lesson.passings.size() / lesson.outputs : lesson.taught_count();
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
  if (answer_without_scale(deployed_, predictions)) {
    // It has no model worth asking yet.
  } else if (targets.empty()) {
    deployed_.model->predict(inputs, predictions);
  } else {
    deployed_.model->process(inputs, targets, predictions);
    last_learned_.assign(inputs.end() - static_cast<std::ptrdiff_t>(deployed_.shape.dimension),
                         inputs.end());
  }
  const Verdict verdict = judge(predictions, targets, !targets.empty());
  deployed_.learned += targets.empty() ? 0 : verdict.sound;
  require(verdict);
}

void LiveModel::check_last_step() {
  std::vector<double> predictions(deployed_.shape.outputs);
  if (!last_learned_.empty()) process(last_learned_, {}, predictions);
  for (const auto& lead : deployed_.longer_leads) lead->check_last_step();
}

// `targets` may be empty. While a model learns its first few, an answer need only be finite.
LiveModel::Verdict LiveModel::judge(std::span<const double> predictions,
                                    std::span<const double> targets, bool is_learning) {
  constexpr std::uint64_t fewest = host::DivergenceGuard::fewest_targets;
  // An old model does not say how large its targets were, so its first answers stand in for them.
  if (!deployed_.targets[0].largest) answers_on_trust_ = fewest;
  const std::size_t early = is_learning ? fewest - std::min(fewest, deployed_.learned) : 0;
  Verdict verdict{predictions.size() / deployed_.shape.outputs};
  for (TargetState& target : deployed_.targets)
    judge_target(target, predictions, targets, early, verdict);
  answers_on_trust_ -= std::min(answers_on_trust_, verdict.sound);
  return verdict;
}

// Brings the verdict forward to the first of its sound samples in which this target has blown up.
void LiveModel::judge_target(TargetState& target, std::span<const double> predictions,
                             std::span<const double> targets, std::size_t early,
                             Verdict& verdict) const {
  const std::size_t outputs = deployed_.shape.outputs;
  // Mostly no answer comes near the limit, which a pass without branches shows far sooner.
  const double limit = host::DivergenceGuard::factor * target.largest.value_or(0);
  const auto is_within = [&](std::size_t count, double x) {
    return count + (std::abs(x) < limit ? 1 : 0);
  };
  if (answers_on_trust_ == 0 && target.parts == outputs &&
      std::accumulate(predictions.begin(), predictions.end(), std::size_t{0}, is_within) ==
          predictions.size()) {
    target.largest = std::max(target.largest.value_or(0), largest_of(target, targets, outputs));
    return;
  }
  host::DivergenceGuard guard(target.largest.value_or(0));
  for (std::size_t n = 0, at = target.first; n < verdict.sound; ++n, at += outputs) {
    const std::span answer = predictions.subspan(at, target.parts);
    if (!targets.empty()) guard.see(largest_in(targets.subspan(at, target.parts)));
    if (n < answers_on_trust_) guard.see(largest_in(answer));
    for (const double part : answer) {
      if (n < early ? std::isfinite(part) : guard.admits(part)) continue;
      verdict = {n, guard.describe(part)};
      return;
    }
    target.largest = guard.largest_target();
  }
}

void LiveModel::require(const Verdict& verdict) const {
  if (!verdict.fault.empty())
    throw Broken(fmt::format("{} diverged: {}", deployed_.plugin->id(), verdict.fault));
}

}  // namespace kafbench::deploy
