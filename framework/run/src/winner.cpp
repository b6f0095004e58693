#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deploy/forecaster.hpp>
#include <run/winner.hpp>

namespace kafbench::run {

std::string obstacle_to_deploying(const suite::Suite& suite) {
  if (suite.datasets.size() > 1) return "the suite has several datasets";
  const suite::Dataset& dataset = suite.datasets[0];
  if (dataset.source.checksum.empty() || !dataset.source.recordings.empty())
    return "its data are not a single file";
  if (dataset.source.system) return "further rows would lack what its equations compute";
  if (suite.protocol.kind == results::ProtocolKind::five_by_two)
    return "5x2 makes ten models, from shuffled rows";
  return dataset.layout.horizon < 0 ? "its horizon is negative" : "";
}

deploy::Deployment deploy_trial(const suite::Dataset& dataset, const trial::Trial& trial,
                                double scale) {
  // The run left out what any algorithm could not take, so the model has never met it.
  std::set<pipeline::Cells> needs;
  bool takes_missing = true;
  for (const suite::Algorithm& algorithm : dataset.algorithms) {
    const bool accepts_missing = algorithm.plugin->accepts_missing();
    takes_missing = takes_missing && accepts_missing;
    const pipeline::Layout layout = dataset.scored_layout(algorithm);
    for (const std::ptrdiff_t lead : layout.leads()) {
      for (const pipeline::Cells& cells : layout.at_lead(lead).needs(accepts_missing))
        needs.insert(cells);
    }
  }
  return deploy::deploy_trained(
      trial, *trial.samples, scale,
      {dataset.timeline,
       dataset.missing,
       {dataset.first_position(), takes_missing, {needs.begin(), needs.end()}},
       trial.split.is_holdout() ? std::optional(trial.split.learned) : std::nullopt,
       dataset.interval.value_or(schedule::Intervals::usual_level)});
}

std::string deployment_caution(const suite::Dataset& dataset, const trial::Trial& trial) {
  const pipeline::Layout& layout = trial.samples->layout();
  std::set<std::size_t> unread = dataset.input_columns();
  for (const pipeline::Target& target : layout.targets) unread.insert(target.scored());
  for (const std::size_t column : layout.columns()) unread.erase(column);
  for (const pipeline::Target& target : layout.targets) unread.erase(target.column);
  std::erase_if(unread, [&](std::size_t column) { return dataset.timeline.has_added(column); });
  std::vector<std::string> names;
  for (const std::size_t column : unread) names.push_back(dataset.column_names[column]);
  if (names.empty()) return "";
  return fmt::format(
      "the model does not read {}, so it will learn from rows that lack a value there, though a "
      "run of this suite leaves them out",
      fmt::join(names, " or "));
}

}  // namespace kafbench::run
