// A dataset's time and group.
#include <fmt/format.h>

#include <cmath>

#include "sections.hpp"

namespace kafbench::suite {

namespace {

pipeline::RowOrder read_order(const Node& node) {
  if (node.boolean("shuffle").value_or(false)) {
    forbid(node, {"time", "group", "restarts"}, "does not go with shuffle");
    return pipeline::RowOrder::shuffled;
  }
  if (!node.boolean("restarts").value_or(false)) return pipeline::RowOrder::by_time;
  if (node.find("time") == nullptr) node.find("restarts")->fail("restarts needs a time");
  forbid(node, {"group"}, "does not go with restarts, which parts the recordings by their time");
  return pipeline::RowOrder::recordings;
}

}  // namespace

std::size_t any_column(const Node& node, const datasets::Table& table, const Dataset& dataset) {
  if (node.is_number()) return node.integer(1, table.columns.size()) - 1;
  return table.find(node.text(), dataset.source.name);
}

void read_timeline(const Suite& suite, Draft& draft) {
  const Node& node = *draft.node;
  const Node* time = node.find("time");
  const Node* group = node.find("group");
  const pipeline::RowOrder order = read_order(node);
  const Node* key = time != nullptr ? time : group;
  if (order == pipeline::RowOrder::shuffled) key = node.find("shuffle");
  if (key == nullptr) return;
  Dataset& dataset = draft.dataset;
  datasets::Source& source = dataset.source;
  if (source.checksum.empty() || !source.recordings.empty() || !source.shuffles.empty())
    key->fail(fmt::format("{} is for a single file", key->key()));
  if (group != nullptr)
    forbid(node, {"equations", "pad"},
           "does not go with group, since it takes the rows as one series");
  if (group != nullptr && suite.protocol.kind == results::ProtocolKind::five_by_two)
    group->fail(R"(5x2 would shuffle the series together; use "online" or "holdout")");
  if (time != nullptr && time->items().empty())
    time->fail_expecting(R"(a column, or a list such as ["date", "hour"])");
  try {
    const datasets::SharedTable table = source.table(0);
    std::vector<std::size_t> columns;
    for (const Node* item : node.items("time"))
      columns.push_back(any_column(*item, *table, dataset));
    std::vector<std::size_t> series;
    for (const Node* item : node.items("group"))
      series.push_back(any_column(*item, *table, dataset));
    dataset.timeline = pipeline::arrange(table, columns, series, order);
  } catch (const datasets::DataError& error) {
    key->fail(error.what());
  }
  source.table = datasets::for_every_seed(dataset.timeline.table);
  dataset.layout.series = dataset.timeline.series;
}

pipeline::Timeline arrange_test_set(const datasets::SharedTable& table, Draft& draft) {
  const pipeline::Timeline& training = draft.dataset.timeline;
  const pipeline::Ordering& ordering = training.ordering;
  pipeline::Timeline line = pipeline::arrange(
      table, ordering.clock ? ordering.clock->columns : std::vector<std::size_t>(), ordering.group,
      read_order(*draft.node));
  if (line.has_calendar() != training.has_calendar() || line.local_column != training.local_column)
    throw datasets::DataError(
        "its times are written in another way than the training rows': both or neither must be "
        "dates, and both or neither must have offsets");
  if (!ordering.has_steps() || !line.ordering.has_steps()) return line;
  const pipeline::Cadence& own = line.ordering.cadence;
  if (own.is_regular && ordering.cadence.is_regular &&
      std::abs(own.seconds() / ordering.cadence.seconds() - 1) > 0.1)
    draft.dataset.warnings.push_back(fmt::format(
        "But the test set has a step of {}, and the training rows one of {}, so a lag or a horizon "
        "means something else there.",
        own.describe(line.has_calendar()), ordering.cadence.describe(line.has_calendar())));
  return line;
}

void read_local_lags(Draft& draft) {
  if (!draft.node->boolean("local_lags").value_or(false)) return;
  const Node& node = *draft.node->find("local_lags");
  Dataset& dataset = draft.dataset;
  const std::optional<pipeline::LocalLags> lags = dataset.timeline.local_lags();
  if (!lags || dataset.layout.horizon < 0)
    node.fail(
        "local_lags needs regular times with offsets, at most an hour apart, and no negative "
        "horizon");
  dataset.layout.local_lags = lags;
  const std::vector<double>& times = draft.table->columns[lags->time_column].values;
  const std::vector<double>& local = draft.table->columns[lags->time_column + 1].values;
  const std::size_t series = dataset.layout.series;
  for (std::size_t row = series; row < times.size(); ++row) {
    if (!(std::abs(local[row] - times[row] - (local[row - series] - times[row - series])) > 1))
      continue;
    dataset.notes.push_back(
        fmt::format("The clocks change at {}. Long lags follow them, but a seasonal baseline "
                    "counts rows, so it "
                    "is off for one season after that.",
                    dataset.timeline.name_of(row)));
    return;
  }
}

void check_reach(const Node& node, const Dataset& dataset, const pipeline::Layout& layout) {
  const pipeline::Timeline& timeline = dataset.timeline;
  if (timeline.ordering.has_repeats && layout.span() > 0)
    node.fail(fmt::format("lags, differences and a horizon need one row for each time, but {}",
                          timeline.repeats));
  if (layout.span() > timeline.widest_span)
    node.fail(
        fmt::format("the lags and the horizon span {} rows, but with gaps as long as this file's "
                    "the limit is {}",
                    layout.span(), timeline.widest_span));
}

}  // namespace kafbench::suite
