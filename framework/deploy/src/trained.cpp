// From a trial's samples to a model that has been through their rows.
#include <pipeline/free_run.hpp>

#include "lead.hpp"

namespace kafbench::deploy {

namespace {

// By the row of the table.
std::vector<Lead::Record> records_of(const pipeline::Samples& samples, const Origin& origin) {
  const pipeline::Layout& layout = samples.layout();
  const std::size_t rows = samples.table()->rows();
  const std::size_t learned = origin.training
                                  ? pipeline::known_before(samples.arrivals(), *origin.training)
                                  : samples.size();
  std::vector<Lead::Record> records(rows, {false, false, false});
  for (std::size_t n = 0; n < samples.size(); ++n)
    records[samples.target_row(n)] = {true, n < learned, false};
  std::vector<std::size_t> later(layout.series);  // rows, for each series
  for (std::size_t row = rows; row-- > 0;) {
    std::size_t& count = later[row % layout.series];
    count += origin.timeline.file_row(row) != pipeline::Timeline::no_row ? 1 : 0;
    records[row].is_near_end =
        layout.test_start == 0 && count <= 2 * (layout.span() + layout.steps_ahead()) + 100;
  }
  return records;
}

void replay(const pipeline::Samples& samples, const Origin& origin, Lead& lead) {
  const datasets::Table& table = *samples.table();
  const std::vector<Lead::Record> records = records_of(samples, origin);
  const std::optional<pipeline::Clock>& clock = origin.timeline.ordering.clock;
  const std::vector<double> zones = clock ? clock->zones(table) : std::vector<double>();
  const pipeline::Feed& feed = lead.feed();
  const std::vector<datasets::Lane> lanes = feed.layout().lanes_of(feed.columns());
  std::vector<double> values = feed.blank_row();
  for (const std::size_t row : origin.timeline.rows_in_order()) {
    if (samples.layout().start_of(row) > 0) continue;
    for (const datasets::Lane lane : lanes) values[feed.place_of(lane)] = table.at(lane, row);
    if (!zones.empty()) values[feed.format().names.size()] = zones[row];
    lead.replay(values, records[row]);
  }
  if (samples.layout().test_start > 0) lead.start_record();
}

Deployment deploy_lead(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                       double scale, const Origin& origin, pipeline::Feed::Rules rules) {
  LiveModel model(Deployment(blueprint, samples.pipeline().for_one_series().layout(), scale));
  Deployment& deployment = model.deployment();
  // A trial judges a blow-up against all the unscored targets from the start.
  std::vector<double> targets(samples.outputs());
  for (const std::size_t row : samples.known_rows()) {
    for (std::size_t k = 0; k < targets.size(); ++k)
      targets[k] = samples.pipeline().target(*samples.prepared().table, row, k).learned;
    model.allow_for(targets);
  }
  if (origin.training)
    rules.limits =
        feedback_limits(samples, pipeline::known_before(samples.arrivals(), *origin.training));
  Track& track = deployment.track.emplace(
      pipeline::Feed(samples, origin.timeline, origin.missing, std::move(rules)));
  if (!deployment.signature.has_complex_targets) deployment.start_intervals({origin.interval});
  Lead lead(model);
  replay(samples, origin, lead);
  track.is_frozen = origin.training.has_value();
  return std::move(deployment);
}

}  // namespace

Deployment deploy_trained(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                          double scale, const Origin& origin) {
  if (samples.leads().empty()) return deploy_lead(blueprint, samples, scale, origin, origin.rules);
  const auto at_lead = [&](const pipeline::Samples& own) {
    pipeline::Feed::Rules rules = origin.rules;
    rules.first_position += samples.layout().horizon - own.layout().horizon;
    return deploy_lead(blueprint, own, scale, origin, std::move(rules));
  };
  Deployment first = at_lead(*samples.leads()[0]);
  for (const auto& own : std::span(samples.leads()).subspan(1))
    first.longer_leads.push_back(std::make_shared<LiveModel>(at_lead(*own)));
  return first;
}

}  // namespace kafbench::deploy
