// What keeps one value, or one series, from outweighing the rest.
#include <fmt/format.h>

#include <algorithm>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

void read_per_series(const Node& node, Draft& draft) {
  pipeline::Layout& layout = draft.dataset.layout;
  if (draft.dataset.timeline.ordering.group.empty())
    node.fail("per_series needs a group, which parts the series");
  const std::vector<std::size_t> measured = layout.measured_columns();
  std::set<std::size_t> columns;
  for (const Node* item : node.items()) {
    const std::size_t column = read_column(*item, draft);
    if (std::ranges::count(measured, column) == 0)
      item->fail(fmt::format("{} is neither the target nor an input that is read as a number",
                             draft.dataset.column_names[column]));
    columns.insert(column);
  }
  for (const pipeline::Target& target : layout.targets) {
    if (columns.erase(target.column) == 0)
      node.fail_expecting(layout.targets.size() == 1
                              ? "the target, or a list of it and some inputs"
                              : "a list of all the targets, and perhaps some inputs");
    layout.per_series.push_back(target.column);
  }
  layout.per_series.insert(layout.per_series.end(), columns.begin(), columns.end());
}

}  // namespace

void read_guards(const Suite& suite, Draft& draft) {
  if (const Node* outliers = draft.node->find("outliers")) {
    draft.dataset.layout.skips_outliers = outliers->choice({"keep", "skip"}) == 1;
    if (draft.dataset.layout.skips_outliers &&
        suite.protocol.kind == results::ProtocolKind::five_by_two)
      outliers->fail(
          R"(a value is judged by the rows before it, and under 5x2 those hold test targets; use "online" or "holdout")");
  }
  if (draft.dataset.layout.horizon < 0 &&
      (draft.dataset.layout.skips_outliers || draft.node->find("per_series") != nullptr))
    draft.node->find("horizon")->fail(
        R"(outliers = "skip" and per_series look at the targets of earlier rows, which under a negative horizon are not yet known)");
  if (const Node* per_series = draft.node->find("per_series")) read_per_series(*per_series, draft);
}

}  // namespace kafbench::suite
