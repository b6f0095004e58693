#include <deploy/forecaster.hpp>

namespace kafbench::deploy {

Deployment deploy_trained(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                          double scale, const Origin& origin) {
  const pipeline::Layout& layout = samples.layout();
  const datasets::Table& table = *samples.table();
  LiveModel model(Deployment(blueprint, {layout.dimension(), layout.steps_ahead()}, scale));
  Deployment& deployment = model.deployment();
  // A trial judges a blow-up against all the unscored targets from the start.
  double largest = 0;
  for (const std::size_t row : samples.known_rows())
    largest = std::max(
        largest, std::abs(samples.pipeline().target(*samples.prepared().table, row, 0).learned));
  deployment.largest_target = largest;
  deployment.track.emplace(pipeline::Feed(samples, origin.timeline, origin.missing, origin.rules));

  std::vector<bool> is_sample(table.rows());
  for (std::size_t n = 0; n < samples.size(); ++n) is_sample[samples.target_row(n)] = true;
  Forecaster forecaster(model);
  const std::optional<pipeline::Clock>& clock = origin.timeline.ordering.clock;
  const std::vector<double> zones = clock ? clock->zones(table) : std::vector<double>();
  std::vector<double> values(forecaster.feed().format().names.size() + 1);
  for (const std::size_t row : origin.timeline.rows_in_order()) {
    for (const std::size_t column : forecaster.feed().columns())
      values[column] = table.columns[column].values[row];
    if (!zones.empty()) values.back() = zones[row];
    forecaster.replay(values, is_sample[row]);
  }
  return std::move(deployment);
}

}  // namespace kafbench::deploy
