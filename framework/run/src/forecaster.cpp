#include <fmt/format.h>

#include <run/forecaster.hpp>

namespace kafbench::run {

Forecaster::Answer Forecaster::take(std::span<const double> row) {
  const pipeline::Feed::Step step = feed_.take(row);
  using enum pipeline::Feed::Step::Fate;
  const double prediction = step.fate == placed ? answer(step) + step.offset : datasets::no_value;
  ++counts_.rows;
  if (std::isnan(prediction)) ++(step.fate == too_early ? counts_.early : counts_.incomplete);
  return {prediction, step.fate, step.last_time};
}

double Forecaster::answer(const pipeline::Feed::Step& step) {
  if (deployed_.steps_ahead > 0) return follow(step);
  if (step.input.empty()) return datasets::no_value;
  if (is_frozen_ || !step.lesson) return model_.answer(step.input);
  if (!feed_.has_delay()) return model_.answer(step.input, step.lesson->target);
  const double prediction = model_.answer(step.input);
  model_.answer(step.lesson->input, step.lesson->target);
  return prediction;
}

Forecaster Forecaster::frozen() const {
  Forecaster copy(deployed_, feed_);
  copy.is_frozen_ = true;
  // A baseline has no lags, so it must still be told of each row.
  for (const auto& [next_row, model] : deployed_.followers)
    copy.copied_followers_.push_back({next_row, deployed_.new_follower(model->save())});
  return copy;
}

std::vector<std::string> Forecaster::unanswered() const {
  std::vector<std::string> sentences;
  if (counts_.incomplete > 0)
    sentences.push_back(fmt::format(
        "{} of {} rows lacked a time or an input, or came too soon after a gap; they got nan",
        counts_.incomplete, counts_.rows));
  if (counts_.early > 0)
    sentences.push_back(
        fmt::format("{} of {} rows were not a step later than the last one of their series; they "
                    "got nan, and were not learned",
                    counts_.early, counts_.rows));
  return sentences;
}

// As in a trial, a baseline learns each target of its series once that is in the past.
double Forecaster::follow(const pipeline::Feed::Step& step) try {
  auto& followers = is_frozen_ ? copied_followers_ : deployed_.followers;
  while (followers.size() <= step.series) followers.push_back({0, deployed_.new_follower()});
  auto& [next_row, model] = followers[step.series];
  const std::vector<double> any_input(deployed_.dimension);
  double prediction = datasets::no_value;
  next_row = std::min(next_row, step.position);  // rows may have been taken back
  for (; next_row + deployed_.steps_ahead <= step.position; ++next_row) {
    const double target = feed_.target_at(step.series, next_row);
    if (std::isnan(target)) {
      if (deployed_.counts_rows) model->skip_row();
      continue;
    }
    model->process(any_input, {&target, 1}, {&prediction, 1});
    deployed_.learned += is_frozen_ ? 0 : 1;
  }
  if (step.input.empty()) return datasets::no_value;
  model->predict(step.input, {&prediction, 1});
  return prediction;
} catch (const host::ModelError& error) {
  throw Broken(fmt::format("{} failed: {}", deployed_.plugin->id(), error.what()));
}

pipeline::Feed saved_feed(const Deployment& deployment, const std::string& origin) try {
  pipeline::Feed feed(deployment.pipeline);
  if (feed.layout().dimension() != deployment.dimension)
    throw std::runtime_error("its pipeline is for another dimension");
  return feed;
} catch (const std::runtime_error& error) {
  throw std::runtime_error(fmt::format("cannot load {}: {}", origin, error.what()));
}

std::string obstacle_to_deploying(const suite::Suite& suite) {
  if (suite.datasets.size() > 1) return "the suite has several datasets";
  const suite::Dataset& dataset = suite.datasets[0];
  if (dataset.source.checksum.empty() || !dataset.source.recordings.empty())
    return "its data are not a single file";
  if (dataset.source.system) return "further rows would lack what its equations compute";
  if (suite.protocol.kind != results::ProtocolKind::online)
    return R"(its protocol is not "online")";
  return dataset.layout.horizon < 0 ? "its horizon is negative" : "";
}

Deployment deploy(const suite::Dataset& dataset, const trial::Trial& trial, double scale) {
  const pipeline::Samples& samples = *trial.samples;
  const pipeline::Layout& layout = samples.layout();
  Deployment deployment{trial.plugin,
                        trial.values,
                        layout.dimension(),
                        trial.seed,
                        scale,
                        0,
                        trial.plugin->create(trial.values, layout.dimension(), trial.seed)};
  if (trial.plugin->ignores_inputs() && (trial.follows_target || layout.series > 1 ||
                                         deployment.model->start_clock(layout.steps_ahead())))
    deployment.steps_ahead = layout.steps_ahead();
  // A trial judges a blow-up against all the unscored targets from the start.
  for (const std::size_t row : samples.known_rows())
    deployment.largest_target =
        std::max(deployment.largest_target.value_or(0),
                 std::abs(samples.pipeline().target(*samples.table(), row).learned));

  // The run left out what any algorithm could not take, so the model has never met it.
  const bool takes_missing = std::ranges::all_of(
      dataset.algorithms,
      [](const suite::Algorithm& other) { return other.plugin->accepts_missing(); });
  Forecaster forecaster(deployment,
                        pipeline::Feed(samples, dataset.timeline, dataset.missing, takes_missing));
  const std::vector<std::size_t> columns = forecaster.feed().columns();
  std::vector<double> values(samples.table()->columns.size());
  for (std::size_t row = 0, rows = samples.table()->rows(); row < rows; ++row) {
    if (dataset.timeline.file_row(row) == pipeline::Timeline::no_row) continue;
    for (const std::size_t column : columns)
      values[column] = samples.table()->columns[column].values[row];
    forecaster.take(values);
  }
  deployment.pipeline = forecaster.feed().save();
  return deployment;
}

}  // namespace kafbench::run
