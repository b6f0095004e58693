#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <datasets/equations.hpp>
#include <datasets/limits.hpp>
#include <pipeline/columns.hpp>
#include <pipeline/terms.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

constexpr std::int64_t most_lags = 10000;
constexpr std::size_t most_targets = 1000;

std::size_t usable(std::size_t column, const Node& node, const Draft& draft) {
  const datasets::Column& found = draft.table->columns[column];
  if (node.key() == "target" && found.is_category() && found.spelling.labels.size() == 2)
    node.fail(found.fault + R"(; for a target of two labels, set measure = "ber")");
  if (!found.fault.empty()) node.fail(found.fault);
  return column;
}

pipeline::Vocabulary vocabulary_of(const Draft& draft) {
  return {*draft.table, draft.dataset.source.name, draft.dataset.timeline.calendar(),
          draft.dataset.known_columns};
}

std::vector<pipeline::Input> plain_inputs(const std::vector<std::size_t>& columns,
                                          const Draft& draft) {
  std::vector<pipeline::Input> inputs;
  for (const std::size_t column : columns) inputs.push_back(vocabulary_of(draft).named({column}));
  return inputs;
}

std::vector<pipeline::Input> read_term(const Node& item, const Draft& draft) {
  try {
    return item.is_number()
               ? vocabulary_of(draft).read(item.integer(1, draft.table->columns.size()) - 1)
               : vocabulary_of(draft).read(item.text());
  } catch (const datasets::DataError& error) {
    item.fail(error.what());
  }
}

// Returns how many inputs each of its items makes.
std::vector<std::size_t> read_inputs(const Node& node, const Draft& draft,
                                     pipeline::Layout& layout) {
  std::vector<std::size_t> counts;
  layout.inputs.clear();
  for (const Node* item : node.items()) {
    const std::vector<pipeline::Input> made = read_term(*item, draft);
    for (const pipeline::Input& input : made) {
      if (std::ranges::any_of(layout.inputs,
                              [&](const auto& other) { return input.is_like(other); }))
        item->fail(fmt::format("inputs has \"{}\" twice", input.name));
      layout.inputs.push_back(input);
    }
    counts.push_back(made.size());
  }
  if (layout.inputs.empty()) node.fail("inputs needs at least one column");
  return counts;
}

// `counts` is from read_inputs(), or empty if this section lists none.
void read_input_weights(const Node& section, std::vector<std::size_t> counts,
                        pipeline::Layout& layout) {
  const Node* node = section.find("input_weights");
  if (node == nullptr) return;
  if (node->is_boolean() && !node->boolean()) {
    for (pipeline::Input& input : layout.inputs) input.weight = 1;
    return;
  }
  if (counts.empty()) counts.assign(layout.inputs.size(), 1);
  const std::vector<const Node*> items = node->items();
  if (node->is_boolean() || items.size() != counts.size())
    node->fail(
        fmt::format("input_weights needs a number for each of the {} inputs, or false for none",
                    counts.size()));
  auto input = layout.inputs.begin();
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i]->number() <= 0) items[i]->fail_expecting("a list of numbers above 0");
    for (std::size_t made = 0; made < counts[i]; ++made) input++->weight = items[i]->number();
  }
}

bool names_bundle(const Node& inputs, const Draft& draft) {
  const auto items = inputs.items();
  const std::string& bundle = draft.dataset.source.defaults.bundle;
  return !bundle.empty() && items.size() == 1 && items[0]->is_text() && items[0]->text() == bundle;
}

// A bundle is for one target, one step ahead, and takes none of the dataset's lags or transforms.
pipeline::Layout bundle_layout(const Node& inputs, const Draft& draft) {
  const datasets::Defaults& defaults = draft.dataset.source.defaults;
  pipeline::Layout layout{.targets = draft.dataset.layout.targets,
                          .horizon = 1,
                          .series = draft.dataset.layout.series,
                          .skips_outliers = draft.dataset.layout.skips_outliers,
                          .delay = draft.dataset.layout.delay,
                          .given = draft.dataset.layout.given,
                          .bounds = draft.dataset.layout.bounds};
  const auto& system = draft.dataset.source.system;
  const std::size_t own = draft.dataset.timeline.time_column.value_or(
      draft.table->columns.size() - (system ? system->variables().size() : 0));
  for (std::size_t column = 0; column < own; ++column)
    layout.inputs.push_back(vocabulary_of(draft).named({column}));
  if (layout.targets.size() > 1 ||
      layout.targets[0].column != find_column(defaults.target, inputs, draft) ||
      draft.dataset.layout.horizon != 1) {
    inputs.fail(fmt::format(R"("{}" is only for target = "{}" at horizon = 1)", defaults.bundle,
                            defaults.target));
  }
  return layout;
}

std::vector<std::size_t> read_target_columns(const Draft& draft) {
  const Node& node = *draft.node;
  const std::string& usual = draft.dataset.source.defaults.target;
  if (node.find("target") == nullptr && !usual.empty()) return {find_column(usual, node, draft)};
  if (node.find("target") == nullptr && draft.table->columns.size() == 1)
    return {usable(0, node, draft)};
  const Node& named = node.require("target", '"' + draft.dataset.column_names.back() + '"');
  if (named.items().empty() || named.items().size() > most_targets)
    named.fail_expecting(fmt::format("a column, or a list of up to {}", most_targets));
  std::vector<std::size_t> columns;
  for (const Node* item : named.items()) {
    const std::size_t column = read_column(*item, draft);
    if (std::ranges::count(columns, column) > 0)
      item->fail(fmt::format("target has \"{}\" twice", draft.dataset.column_names[column]));
    columns.push_back(column);
  }
  return columns;
}

std::vector<pipeline::Target> read_targets(const Draft& draft) {
  const std::vector<const Node*> truths = draft.node->items("truth");
  const std::vector<std::size_t> columns = read_target_columns(draft);
  if (const Node* truth = draft.node->find("truth");
      truth != nullptr && truths.size() != columns.size())
    truth->fail_expecting(
        columns.size() == 1
            ? "one column, as there is one target"
            : fmt::format("a list of {} columns, one for each target", columns.size()));
  std::vector<pipeline::Target> targets;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    pipeline::Target& target = targets.emplace_back(pipeline::Target{columns[k]});
    if (!truths.empty()) target.truth = read_column(*truths[k], draft);
    if (target.truth == target.column) target.truth.reset();
    target.is_complex = draft.table->columns[target.column].is_complex() ||
                        draft.table->columns[target.scored()].is_complex();
  }
  return targets;
}

// Whether a column is there to score by, and so is no input unless the suite says so.
bool is_for_scoring(const Draft& draft, std::size_t column) {
  const Dataset& dataset = draft.dataset;
  return dataset.layout.is_truth(column) ||
         (draft.test && draft.test->stand_ins.contains(column)) ||
         std::ranges::any_of(dataset.test_columns,
                             [&](const auto& swap) { return swap.second == column; }) ||
         std::ranges::any_of(dataset.weights,
                             [&](const Weight& weight) { return weight.column == column; });
}

bool is_for_ordering(const pipeline::Timeline& timeline, std::size_t column) {
  const auto& clock = timeline.ordering.clock;
  return timeline.has_added(column) || std::ranges::count(timeline.ordering.group, column) > 0 ||
         (clock && clock->columns[0] == column);
}

// A system's inner signals would make it easy, and are seldom meant as inputs.
void note_taken_variables(const std::vector<std::size_t>& inputs, Dataset& dataset) {
  if (inputs.size() < 2 || (!dataset.source.system && !dataset.origin.is_function())) return;
  Node::Names names;
  for (const std::size_t column : inputs) names.push_back(dataset.column_names[column]);
  dataset.notes.push_back(
      fmt::format("inputs is not set, so the algorithms are given all of {}. Set it if some of "
                  "those should be hidden.",
                  fmt::join(names, ", ")));
}

void note_poor_inputs(const std::vector<std::size_t>& inputs, Draft& draft) {
  if (draft.dataset.origin.kind() != results::Origin::Kind::file) return;
  const std::vector<datasets::Column>& columns = draft.table->columns;
  std::map<std::string, Node::Names> poor;
  for (const std::size_t i : inputs)
    poor[pipeline::objection_to(columns[i], columns[draft.dataset.layout.targets[0].column])]
        .push_back(columns[i].name);
  poor.erase("");
  for (const auto& [objection, names] : poor)
    draft.dataset.notes.push_back(fmt::format(
        "inputs is not set, so it has columns that {}: {}. compare would leave them out.",
        objection, fmt::join(names, ", ")));
}

// Released suites were promised that a function's complex columns are no default inputs.
void leave_out_complex_returns(std::vector<std::size_t>& inputs, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto is_complex = [&](std::size_t column) {
    return draft.table->columns[column].is_complex();
  };
  if (!dataset.origin.is_function() || dataset.layout.targets.size() > 1 ||
      dataset.layout.has_complex_target() || std::ranges::all_of(inputs, is_complex))
    return;
  Node::Names names;
  for (const std::size_t column : inputs) {
    if (is_complex(column)) names.push_back(dataset.column_names[column]);
  }
  if (std::erase_if(inputs, is_complex) > 0)
    dataset.notes.push_back(fmt::format(
        "For a real target, a function's complex columns are inputs only if inputs names them: {}.",
        fmt::join(names, ", ")));
}

// Every other named column of numbers.
std::vector<std::size_t> other_columns(Draft& draft) {
  std::vector<std::size_t> inputs;
  Node::Names left_out;
  for (std::size_t i = 0; i < draft.table->columns.size(); ++i) {
    if (draft.dataset.layout.is_target(i) || is_for_scoring(draft, i) ||
        is_for_ordering(draft.dataset.timeline, i))
      continue;
    const datasets::Column& column = draft.table->columns[i];
    const bool is_plain =
        column.spelling.unit.empty() || draft.node->boolean("amounts").value_or(false);
    if (column.has_numbers && !column.is_unnamed && is_plain) {
      inputs.push_back(usable(i, *draft.node, draft));
    } else {
      left_out.push_back(draft.dataset.column_names[i]);
    }
  }
  leave_out_complex_returns(inputs, draft);
  if (inputs.empty()) {
    draft.node->fail(
        "there is no column to predict from; for a time series, set embedding = 6 or so");
  }
  if (!left_out.empty()) {
    draft.dataset.notes.push_back(
        fmt::format("Columns without numbers or without a name are not inputs: {}.",
                    fmt::join(left_out, ", ")));
  }
  note_taken_variables(inputs, draft.dataset);
  note_poor_inputs(inputs, draft);
  return inputs;
}

std::vector<std::size_t> default_inputs(Draft& draft, bool is_series) {
  const datasets::Defaults& defaults = draft.dataset.source.defaults;
  std::vector<std::size_t> inputs;
  for (const std::string& name : defaults.inputs)
    inputs.push_back(find_column(name, *draft.node, draft));
  std::erase_if(inputs, [&](std::size_t column) { return is_for_scoring(draft, column); });
  std::vector<std::size_t> targets = draft.dataset.layout.target_columns();
  if (!inputs.empty() && std::ranges::find_first_of(inputs, targets) == inputs.end()) return inputs;
  return is_series ? targets : other_columns(draft);
}

void read_transforms(const Node& node, pipeline::Layout& layout) {
  using pipeline::Difference;
  if (const Node* difference = node.find("difference"); difference != nullptr) {
    if (!difference->is_boolean() && (!difference->is_text() || difference->text() != "target"))
      difference->fail_expecting(R"(true, false or "target")");
    layout.difference = Difference::target;
    if (difference->is_boolean())
      layout.difference = difference->boolean() ? Difference::all : Difference::none;
  }
  layout.standardize = node.boolean("standardize").value_or(layout.standardize);
  if (const Node* center = node.find("center_target"); center != nullptr && center->is_boolean()) {
    layout.center = center->boolean() ? pipeline::Center::mean : pipeline::Center::none;
  } else if (center != nullptr) {
    if (!center->is_text()) center->fail_expecting(R"(true, false, "mean" or "median")");
    layout.center =
        center->choice({"mean", "median"}) == 0 ? pipeline::Center::mean : pipeline::Center::median;
  }
}

void check_layout(const Node& node, const Draft& draft, const pipeline::Layout& layout) {
  if (layout.dimension() > datasets::limits::dimension) {
    node.fail(fmt::format("inputs times lags come to {}, and the limit is {}", layout.dimension(),
                          datasets::limits::dimension));
  }
  check_reach(node, draft.dataset, layout);
  const Node* inputs = node.find("inputs");
  check_inputs_are_known(inputs != nullptr ? *inputs : node, draft, layout);
}

}  // namespace

std::size_t find_column(const std::string& name, const Node& node, const Draft& draft) {
  try {
    return usable(draft.table->find(name, draft.dataset.source.name), node, draft);
  } catch (const datasets::DataError& error) {
    node.fail(error.what());
  }
}

std::size_t read_column(const Node& node, const Draft& draft) {
  if (!node.is_number()) return find_column(node.text(), node, draft);
  return usable(node.integer(1, draft.table->columns.size()) - 1, node, draft);
}

void read_dataset_layout(const Node* protocol, Draft& draft) {
  const Node& node = *draft.node;
  pipeline::Layout& layout = draft.dataset.layout;
  layout.targets = read_targets(draft);
  read_known(draft);
  const std::size_t lags =
      node.integer("embedding", 1, most_lags).value_or(draft.dataset.source.defaults.embedding);
  layout.embedding = std::max<std::size_t>(lags, 1);
  const Node* inputs = node.find("inputs");
  if (inputs != nullptr && names_bundle(*inputs, draft))
    inputs->fail("this group is for the inputs of one [[algorithm]]");
  if (inputs == nullptr) layout.inputs = plain_inputs(default_inputs(draft, lags > 0), draft);
  read_input_weights(
      node, inputs != nullptr ? read_inputs(*inputs, draft, layout) : std::vector<std::size_t>(),
      layout);
  const bool has_present_target = std::ranges::any_of(layout.inputs, [&](const auto& input) {
    return layout.is_target(input.column) && input.lag == 0 && !input.is_held;
  });
  layout.horizon = lags > 0 && has_present_target ? 1 : 0;
  read_timing(protocol, draft);
  if (const Node* pad = node.find("pad"))
    draft.dataset.zero_padded = pad->choice({"none", "zeros"}) == 1;
  read_transforms(node, layout);
  check_layout(node, draft, layout);
}

pipeline::Layout read_algorithm_layout(const Node& node, const Draft& draft,
                                       const host::Plugin& plugin) {
  pipeline::Layout layout = draft.dataset.layout;
  if (plugin.repeats_targets()) layout.difference = pipeline::Difference::none;
  const Node* inputs = node.find("inputs");
  if (inputs != nullptr && names_bundle(*inputs, draft)) {
    for (const char* key :
         {"embedding", "difference", "standardize", "center_target", "input_weights"}) {
      const Node* found = node.find(key);
      if (found != nullptr &&
          (found->is_boolean() ? found->boolean() : !found->is_number() || found->number() != 1)) {
        found->fail(
            fmt::format("{} does not go with a group of inputs, which is given as it is", key));
      }
    }
    layout = bundle_layout(*inputs, draft);
    check_inputs_are_known(*inputs, draft, layout);
    return layout;
  }
  read_input_weights(
      node, inputs != nullptr ? read_inputs(*inputs, draft, layout) : std::vector<std::size_t>(),
      layout);
  if (const Node* embedding = node.find("embedding")) {
    layout.embedding = embedding->integer(1, most_lags);
    if (layout.embedding > draft.dataset.layout.embedding && !draft.dataset.zero_padded) {
      embedding->fail(fmt::format(
          "all algorithms are scored on the same samples, so the dataset's embedding must be at "
          "least {} too, or it needs pad = \"zeros\"",
          layout.embedding));
    }
  }
  read_transforms(node, layout);
  layout.is_complex = plugin.takes_complex() && layout.has_complex_values();
  check_layout(node, draft, layout);
  layout.screens_apart = layout.reads_ahead_of_targets();
  // A baseline has a model for each series anyway.
  const std::vector<std::size_t> measured = layout.measured_columns();
  std::erase_if(layout.per_series, [&](std::size_t column) {
    return plugin.ignores_inputs() || std::ranges::count(measured, column) == 0;
  });
  return layout;
}

}  // namespace kafbench::suite
