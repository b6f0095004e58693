#include <fmt/format.h>

#include <run/forecaster.hpp>

namespace kafbench::run {

Forecaster::Answer Forecaster::take(std::span<const double> row) {
  const pipeline::Feed::Step step = feed_.take(row);
  if (step.fate != pipeline::Feed::Step::Fate::placed)
    return {datasets::no_value, step.fate, step.last_time};
  double prediction = datasets::no_value;
  if (deployed_.steps_ahead > 0) {
    prediction = follow(step);
  } else if (step.lesson && !feed_.has_delay()) {
    prediction = model_.answer(step.input, step.lesson->target);
  } else if (!step.input.empty()) {
    prediction = model_.answer(step.input);
    if (step.lesson) model_.answer(step.lesson->input, step.lesson->target);
  }
  return {prediction + step.offset, step.fate};
}

// As in a trial, a baseline learns each target of its series once that is in the past.
double Forecaster::follow(const pipeline::Feed::Step& step) try {
  while (deployed_.followers.size() <= step.series)
    deployed_.followers.push_back({0, deployed_.new_follower()});
  auto& [next_row, model] = deployed_.followers[step.series];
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
    ++deployed_.learned;
  }
  if (step.input.empty()) return datasets::no_value;
  model->predict(step.input, {&prediction, 1});
  return prediction;
} catch (const host::ModelError& error) {
  throw Broken(fmt::format("{} failed: {}", deployed_.plugin->id(), error.what()));
}

std::string obstacle_to_deploying(const suite::Suite& suite) {
  if (suite.datasets.size() > 1) return "the suite has several datasets";
  const suite::Dataset& dataset = suite.datasets[0];
  if (dataset.source.checksum.empty() || !dataset.source.recordings.empty())
    return "its data are not a single file";
  if (dataset.source.system) return "further rows would lack what its equations compute";
  if (suite.protocol.kind != suite::Protocol::Kind::online)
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
  deployment.pipeline = forecaster.feed().save(forecaster.feed().format());
  return deployment;
}

}  // namespace kafbench::run
