#include <deploy/forecaster.hpp>

namespace kafbench::deploy {

Deployment deploy_trained(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                          double scale, const Origin& origin) {
  const datasets::Table& table = *samples.table();
  LiveModel model(Deployment(blueprint, samples.pipeline().for_one_series().layout(), scale));
  Deployment& deployment = model.deployment();
  // A trial judges a blow-up against all the unscored targets from the start.
  std::vector<double> targets(samples.outputs());
  for (const std::size_t row : samples.known_rows()) {
    for (std::size_t k = 0; k < targets.size(); ++k)
      targets[k] = samples.pipeline().target(*samples.prepared().table, row, k).learned;
    model.allow_for(targets);
  }
  deployment.track.emplace(pipeline::Feed(samples, origin.timeline, origin.missing, origin.rules));

  std::vector<bool> is_sample(table.rows());
  for (std::size_t n = 0; n < samples.size(); ++n) is_sample[samples.target_row(n)] = true;
  Forecaster forecaster(model);
  const std::optional<pipeline::Clock>& clock = origin.timeline.ordering.clock;
  const std::vector<double> zones = clock ? clock->zones(table) : std::vector<double>();
  const pipeline::Feed& feed = forecaster.feed();
  const std::vector<datasets::Lane> lanes = feed.layout().lanes_of(feed.columns());
  std::vector<double> values = feed.blank_row();
  for (const std::size_t row : origin.timeline.rows_in_order()) {
    for (const datasets::Lane lane : lanes) values[feed.place_of(lane)] = table.at(lane, row);
    if (!zones.empty()) values[feed.format().names.size()] = zones[row];
    forecaster.replay(values, is_sample[row]);
  }
  return std::move(deployment);
}

}  // namespace kafbench::deploy
