// What "the system in force" means for a dataset's test curve.
//
// Holding n is enough where the equations say at which n they change. But a tap that walks at
// random, w = w[n-1] + normal(0, 0.01), changes without n, and by the test rows it has walked
// elsewhere. Such a variable must be held too, at the value that it had at that step.
#include <fmt/format.h>

#include <cmath>
#include <datasets/equations.hpp>
#include <datasets/moments.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Its steps are small beside its spread, as for a correlation over 0.975 from row to row.
bool is_slow(const std::vector<double>& values) {
  datasets::Moments levels;
  datasets::Moments squared_steps;
  for (std::size_t row = 1; row < values.size(); ++row) {
    if (std::isnan(values[row] - values[row - 1])) continue;
    levels.add(values[row]);
    squared_steps.add(std::pow(values[row] - values[row - 1], 2));
  }
  // One switch in a short run is a large share of its steps.
  const auto moves = std::ranges::count_if(
      values.begin() + 1, values.end(), [](const double& value) { return value != *(&value - 1); });
  return levels.variance() > 0 && (squared_steps.mean() < 0.05 * levels.variance() ||
                                   static_cast<std::size_t>(moves) * 20 < values.size());
}

bool is_slow(const datasets::Column& column) {
  return is_slow(column.values) && (!column.is_complex() || is_slow(column.imaginary));
}

// A slow recursion that is apart from the inputs can only be a part of the system. One that leads
// to an input may be a fading channel, or the signal itself, so the suite must say.
void choose_held(const std::set<std::size_t>& inputs, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const datasets::System& system = *dataset.source.system;
  const std::set<std::size_t> used = dataset.used_columns();
  for (std::size_t column = 0; column < draft.table->columns.size(); ++column) {
    if (used.contains(column) || !system.is_recursive(column) ||
        !is_slow(draft.table->columns[column]))
      continue;
    if (std::ranges::any_of(
            inputs, [&](std::size_t input) { return system.least_lag(column, input).has_value(); }))
      continue;
    const std::string& name = dataset.column_names[column];
    if (std::ranges::none_of(inputs, [&](std::size_t input) {
          return system.least_lag(input, column).has_value();
        })) {
      dataset.held.insert(column);
      dataset.notes.push_back(
          fmt::format("{} changes slowly, so the test curve takes it for a part of the system, and "
                      "holds it at its value at each step. held = [] would let it run on.",
                      name));
    } else {
      dataset.notes.push_back(fmt::format(
          R"({0} changes slowly, and runs on into the test rows. If it is a part of the system, held = ["{0}"] makes the test curve follow it; if it is a signal, say so with held = [].)",
          name));
    }
  }
}

void read_held(const Node& node, Draft& draft) {
  for (const Node* item : node.items()) {
    const std::size_t column = read_column(*item, draft);
    if (draft.dataset.used_columns().contains(column))
      item->fail(
          fmt::format("{} is an input or is scored, so it would be the same in every test sample",
                      draft.dataset.column_names[column]));
    draft.dataset.held.insert(column);
  }
}

// A test in the middle of a run would spoil a model's memory of its inputs, so it needs a copy.
void note_own_past(Dataset& dataset) {
  for (const Algorithm& algorithm : dataset.algorithms) {
    if (const host::Offers offers = algorithm.plugin->offers(); offers.advance && !offers.state)
      dataset.notes.push_back(
          fmt::format("{} has no test curve: it keeps its own past inputs, and cannot be copied.",
                      algorithm.label));
  }
}

}  // namespace

void settle_test_curve(const Protocol& protocol, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto& system = dataset.source.system;
  if (!system) forbid(*draft.node, {"held"}, "is for equations");
  if (protocol.has_test_curve) note_own_past(dataset);
  if (dataset.test_set)
    return forbid(*draft.node, {"held"},
                  "does not go with a test set of its own, which stays as it is");
  if (!protocol.has_test_curve || protocol.kind != results::ProtocolKind::holdout) return;
  const auto& changes = dataset.source.changes;
  if (!changes.empty() && changes.back() < draft.table->rows() &&
      changes.back() > dataset.layout.last_row((*dataset.rows)[dataset.unscored])) {
    dataset.notes.push_back(
        fmt::format("The system changes at row {}, among the test rows. No model has learned what "
                    "follows, but the ranking scores it.",
                    dataset.timeline.file_row(changes.back())));
  }
  if (!system) return;

  if (const Node* held = draft.node->find("held")) return read_held(*held, draft);
  choose_held(dataset.input_columns(), draft);
  for (const std::size_t column : dataset.used_columns()) {
    if (!system->drifts(column, dataset.source.system_rows)) continue;
    dataset.notes.push_back(
        fmt::format("{} follows n from row to row, and each test set holds n still. That suits a "
                    "system that drifts. For a signal such as "
                    "sin(0.1*n), count the rows in t = t[n-1] + 1, use that, and set held = [].",
                    dataset.column_names[column]));
    return;
  }
}

}  // namespace kafbench::suite
