// What a dataset's predictions may know, and what else is asked of them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <pipeline/lags.hpp>
#include <pipeline/leads.hpp>
#include <schedule/intervals.hpp>

#include "sections.hpp"

namespace kafbench::suite {

namespace {

constexpr std::int64_t most_rows_ahead = 10000;

void read_horizon(const Node& node, pipeline::Layout& layout) {
  if (!node.is_text()) {
    layout.horizon = node.signed_integer(-most_rows_ahead, most_rows_ahead);
    return;
  }
  const std::optional<pipeline::LeadRange> range = pipeline::read_lead_range(node.text());
  if (!range) node.fail_expecting("a whole number, or " + pipeline::describe_lead_ranges());
  layout.horizon = static_cast<std::ptrdiff_t>(range->last);
  layout.first_lead = range->first < range->last ? range->first : 0;
}

void read_simulate(const Node& node, Draft& draft) {
  pipeline::Layout& layout = draft.dataset.layout;
  layout.given = node.integer(1, 1'000'000'000);
  if (layout.horizon < 0) node.fail("a free run goes forward, so it takes no negative horizon");
  if (draft.dataset.timeline.ordering.has_repeats)
    node.fail("a free run needs one row for each time, but " + draft.dataset.timeline.repeats);
  const std::size_t least = std::max<std::size_t>(layout.steps_ahead(), layout.horizon);
  if (layout.given < least)
    node.fail(
        fmt::format("here a free run must be given at least {} targets to start from", least));
}

// Empty if it is known at this lead.
std::string why_unknown(const pipeline::Input& input, const Dataset& dataset,
                        const pipeline::Layout& layout) {
  const std::string& name = dataset.column_names[input.column];
  const std::ptrdiff_t distance = layout.distance(input);
  if (!layout.is_target(input.column) && !layout.is_truth(input.column)) {
    if (input.is_calendar() || distance >= layout.horizon ||
        std::ranges::count(dataset.known_columns, input.column) > 0)
      return "";
    return fmt::format(
        "{0} is not yet known {1} rows ahead. If {2} is known in advance, as a plan or a forecast "
        "is, list it in known (--known); or else write {2}[t-{1}]",
        input.name, layout.horizon, name);
  }
  if (distance <= 0)
    return fmt::format(
        "the {} \"{}\" is also an input, which gives the answer away; remove it, or set a horizon "
        "of 1 to predict its next value",
        layout.is_target(input.column) ? "target" : "truth", name);
  const auto wait = static_cast<std::ptrdiff_t>(layout.steps_ahead());
  if (distance >= wait) return "";
  return fmt::format(
      "{0} is not yet known: it lies {1} before the target, and a target is known only after {2}. "
      "Use {3}[{4}-{5}] or last({3}); or if targets do come that soon, set delay = {6} (--delay)",
      input.name, distance == 1 ? "1 row" : fmt::format("{} rows", distance), wait, name,
      input.counts_from_target ? 't' : 'n', input.counts_from_target ? wait : wait - layout.horizon,
      distance);
}

// Empty if a free run can do without the targets that it hides.
std::string why_not_free(const pipeline::Input& input, const Dataset& dataset,
                         const pipeline::Layout& layout) {
  const std::string& name = dataset.column_names[input.column];
  if (layout.is_truth(input.column))
    return fmt::format("a free run hides only the target, so the truth {} cannot be an input",
                       name);
  if (!layout.is_target(input.column) || !input.is_held) return "";
  return fmt::format(
      "in a free run no further target is known, so {} would never be renewed; use a lag, such as "
      "{}[n-1]",
      input.name, name);
}

// Whether equations, or the file's author, made this column from a target that lies fewer than so
// many rows before its own.
bool holds_recent_target(const Draft& draft, std::size_t column, std::size_t rows) {
  const auto& columns = (draft.test ? draft.test->training : draft.table)->columns;
  const auto& system = draft.dataset.source.system;
  return std::ranges::any_of(draft.dataset.layout.targets, [&](const pipeline::Target& target) {
    if (system && system->least_lag(column, target.column).value_or(SIZE_MAX) < rows) return true;
    const std::vector<double>& series = columns[target.column].values;
    return pipeline::is_lag_of(series, columns[column].values, 0) &&
           !pipeline::is_lag_of(series, columns[column].values, rows);
  });
}

void warn_of_made_lags(Draft& draft) {
  Dataset& dataset = draft.dataset;
  std::set<std::string> names;
  for (const Algorithm& algorithm : dataset.algorithms) {
    const pipeline::Layout& layout = algorithm.layout;
    for (const pipeline::Input& input : layout.inputs) {
      if (input.is_calendar() || layout.is_target(input.column) ||
          (layout.delay == 0 && layout.given == 0 && !input.counts_from_target))
        continue;
      const std::ptrdiff_t early =
          layout.given > 0
              ? most_rows_ahead
              : static_cast<std::ptrdiff_t>(layout.steps_ahead()) - layout.distance(input);
      if (early > 0 && holds_recent_target(draft, input.column, early))
        names.insert(dataset.column_names[input.column]);
    }
  }
  if (names.empty()) return;
  dataset.warnings.push_back(
      fmt::format("But targets that are not yet known reach the algorithms through {}, so the "
                  "scores are too good. Give such lags as terms, like {}[n-1].",
                  fmt::join(names, ", "), dataset.column_names[dataset.layout.targets[0].column]));
}

void note_targets_out_of_bounds(Draft& draft) {
  const pipeline::Layout& layout = draft.dataset.layout;
  for (const pipeline::Target& target : layout.targets) {
    const auto count = std::ranges::count_if(
        draft.table->columns[target.column].values,
        [&](double value) { return value < layout.bounds.low || value > layout.bounds.high; });
    if (count > 0)
      draft.dataset.notes.push_back(fmt::format(
          "{} of the values of {} lie outside the bounds, which no prediction can follow.", count,
          draft.dataset.column_names[target.column]));
  }
}

}  // namespace

void read_known(Draft& draft) {
  Dataset& dataset = draft.dataset;
  for (const Node* item : draft.node->items("known")) try {
      const std::size_t column = any_column(*item, *draft.table, dataset);
      if (dataset.layout.is_target(column) || dataset.layout.is_truth(column))
        item->fail(fmt::format(
            "{} is what is predicted, so it cannot be known ahead; delay says how soon it is known",
            dataset.column_names[column]));
      if (std::ranges::count(dataset.known_columns, column) == 0)
        dataset.known_columns.push_back(column);
    } catch (const datasets::DataError& error) {
      item->fail(error.what());
    }
}

void read_timing(const Node* protocol, Draft& draft) {
  const Node& node = *draft.node;
  pipeline::Layout& layout = draft.dataset.layout;
  if (const Node* horizon = node.find("horizon")) read_horizon(*horizon, layout);
  layout.delay = node.integer("delay", 1, most_rows_ahead).value_or(0);
  if (layout.horizon < 0)
    forbid(node, {"known"}, "does not go with a negative horizon, which looks ahead already");
  if (const Node* given = protocol != nullptr ? protocol->find("simulate") : nullptr)
    read_simulate(*given, draft);
}

void check_inputs_are_known(const Node& node, const Draft& draft, const pipeline::Layout& layout) {
  const Dataset& dataset = draft.dataset;
  const pipeline::Layout first = layout.at_first_lead();
  for (const pipeline::Input& input : layout.inputs) {
    for (const std::string& fault :
         {why_unknown(input, dataset, layout), why_unknown(input, dataset, first),
          layout.given > 0 ? why_not_free(input, dataset, layout) : ""}) {
      if (!fault.empty()) node.fail(fault);
    }
    if (input.is_held && dataset.timeline.ordering.has_repeats)
      node.fail(fmt::format("{} needs one row for each time, but {}", input.name,
                            dataset.timeline.repeats));
  }
}

void read_answer_keys(const Node* protocol, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const Node* bounds = draft.node->find("bounds");
  const Node* interval = protocol != nullptr ? protocol->find("interval") : nullptr;
  for (const Node* key : {bounds, interval}) {
    if (key != nullptr && dataset.layout.has_complex_values())
      key->fail(
          fmt::format("{} is for real values, and {} has complex ones", key->key(), dataset.label));
  }
  if (bounds != nullptr) {
    const std::vector<const Node*> ends = bounds->items();
    if (ends.size() != 2 || ends[0]->limit() >= ends[1]->limit())
      bounds->fail_expecting(
          "the least and then the greatest that a prediction may be, as in [0, inf]");
    dataset.layout.bounds = {ends[0]->limit(), ends[1]->limit()};
  }
  if (interval == nullptr) return;
  dataset.interval = interval->number();
  if (!schedule::Intervals::can_cover(interval->number()))
    interval->fail_expecting("the share of the targets to cover, from 0.5 to 0.999, such as 0.9");
  if (dataset.layout.given > 0)
    interval->fail(
        "an interval rests on recent errors, and a free run knows none; leave out interval or "
        "simulate");
}

void warn_of_task(Draft& draft) {
  Dataset& dataset = draft.dataset;
  const pipeline::Layout& layout = dataset.layout;
  if (layout.delay > 0 && static_cast<std::ptrdiff_t>(layout.delay) < layout.horizon)
    dataset.warnings.push_back(fmt::format(
        "But the delay of {} is below the horizon of {}, so a model has learned targets that a "
        "real forecast could not know yet. Many papers do so; these scores are optimistic.",
        layout.delay, layout.horizon));
  warn_of_made_lags(draft);
  if (!layout.bounds.is_open()) note_targets_out_of_bounds(draft);
}

}  // namespace kafbench::suite
