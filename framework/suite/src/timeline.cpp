// A dataset's time and group.
#include <fmt/format.h>

#include "sections.hpp"

namespace kafbench::suite {

std::size_t any_column(const Node& node, const datasets::Table& table, const Dataset& dataset) {
  if (node.is_number()) return node.integer(1, table.columns.size()) - 1;
  return table.find(node.text(), dataset.source.name);
}

void read_timeline(const Suite& suite, Draft& draft) {
  const Node& node = *draft.node;
  const Node* time = node.find("time");
  const Node* group = node.find("group");
  const Node* key = time != nullptr ? time : group;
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
    dataset.timeline = pipeline::arrange(table, columns, series);
  } catch (const datasets::DataError& error) {
    key->fail(error.what());
  }
  source.table = datasets::for_every_seed(dataset.timeline.table);
  dataset.layout.series = dataset.timeline.series;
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
