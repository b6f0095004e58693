// Notes on suites that are valid, but whose results could mislead.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <datasets/equations.hpp>
#include <datasets/moments.hpp>
#include <pipeline/columns.hpp>
#include <pipeline/suspicions.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

void note_baseline(const Algorithm& algorithm, const Protocol& protocol, Dataset& dataset) {
  const auto note = [&](std::string_view text) {
    dataset.notes.push_back(fmt::format("{} {}", algorithm.label, text));
  };
  if (algorithm.layout.difference == pipeline::Difference::all) {
    note(
        "is applied to the differences, not the series. For the usual baseline, give it difference "
        "= false.");
  }
  if (algorithm.role == host::Role::follower && protocol.kind != results::ProtocolKind::online &&
      dataset.layout.given == 0)
    note("is not frozen: the others are given past targets with their inputs, so it has them too.");
}

void note_interpreted(const Algorithm& algorithm, Dataset& dataset) {
  const auto note = [&](const std::string& text) {
    if (std::ranges::count(dataset.notes, text) == 0) dataset.notes.push_back(text);
  };
  const host::Plugin& plugin = *algorithm.plugin;
  const bool is_call = plugin.call() != nullptr;
  for (const std::string& caution : plugin.cautions()) note(caution);
  if (plugin.has_head_start()) {
    dataset.warnings.push_back(fmt::format(
        "But {} starts from an object that may have learned already. If that was from these data, "
        "its score is unfair; enter its class, or a function that makes a new one.",
        algorithm.label));
  }
  if (plugin.source().findings.leans_on_predict && dataset.arrivals) {
    note(plugin.id() +
         " seems to learn from what it last predicted. Here that is a later sample than "
         "the one that it is taught, so it should work the prediction out again as it learns.");
  }
  if (const std::string& place = plugin.source().findings.drops_imaginary_at;
      algorithm.layout.is_complex && !place.empty()) {
    const std::string warning = fmt::format(
        "But {} drops an imaginary part at {}, by storing a complex value in a real array. Unless "
        "that part is only rounding, as in e * conj(e), its score is not that of the algorithm.",
        algorithm.series(), place);
    if (std::ranges::count(dataset.warnings, warning) == 0) dataset.warnings.push_back(warning);
  }
  if (plugin.source().findings.leaves_traces) {
    note(fmt::format(
        "{} keeps something {}, so each trial starts a new interpreter.", plugin.id(),
        is_call ? "from one call to the next"
                : "outside its object, as in a global, a class attribute or a default argument"));
  }
  if (plugin.source().findings.is_erratic) {
    note(fmt::format(
        "{} does not repeat its predictions, so another run will give other figures. {}",
        plugin.id(),
        is_call
            ? "The call is given seed; seed its generator with that."
            : "Give its constructor a parameter called seed, and seed its generator with that."));
  }
  for (const SearchAxis& axis : algorithm.axes) {
    const host::Parameter& parameter = plugin.parameters()[axis.parameter];
    if (!parameter.is_whole_by_guess || !axis.values.empty()) continue;
    note(
        fmt::format("{} of {} is searched over whole numbers, as its range is written. For any "
                    "number, {}.",
                    parameter.name, plugin.id(),
                    axis.is_declared ? "declare integer as false"
                                     : fmt::format("write max = {}.0", axis.maximum)));
  }
}

void note_input(std::size_t input, std::size_t lag, Dataset& dataset) {
  const pipeline::Layout& layout = dataset.layout;
  const std::string& name = dataset.column_names[input];
  if (layout.is_truth(input))
    dataset.notes.push_back(fmt::format(
        "The truth, {}, is listed as an input, so the algorithms see its earlier values.", name));
  datasets::System* system = dataset.source.system.get();
  if (system == nullptr || lag > 0) return;
  std::vector<std::size_t> columns;
  for (const pipeline::Target& target : layout.targets)
    columns.insert(columns.end(), {target.column, target.scored()});
  for (const std::size_t scored : columns) {
    if (layout.horizon != 0 || system->least_lag(input, scored) != 0) continue;
    dataset.notes.push_back(fmt::format(
        "The input {} is computed from the same row of the {}, {}, so it may give the answer away. "
        "A prediction needs a horizon above 0, and an equaliser usually has one below.",
        name, layout.is_target(scored) ? "target" : "truth", dataset.column_names[scored]));
    break;
  }
}

// Fed-back decisions that are off by one row.
void note_copied_target(std::size_t input, std::size_t target, Draft& draft) {
  const pipeline::Layout& layout = draft.dataset.layout;
  if (layout.horizon >= 0 || layout.inputs.size() < 2) return;
  const std::span targets = draft.table->columns[target].values;
  const std::span values = draft.table->columns[input].values;
  const auto delay = static_cast<std::size_t>(-layout.horizon);
  for (std::size_t lag = 0; lag < layout.embedding; ++lag) {
    const std::size_t first = std::max(lag, delay);
    if (first >= values.size() ||
        !std::ranges::equal(values.subspan(first - lag, values.size() - first),
                            targets.subspan(first - delay, values.size() - first)))
      continue;
    draft.dataset.notes.push_back(
        fmt::format("At lag {}, the input {} is the target itself, which gives the answer away.",
                    lag, draft.dataset.column_names[input]));
    return;
  }
}

void note_likely_codes(Draft& draft) {
  std::map<double, std::vector<std::string>> places;
  for (const std::size_t index : draft.dataset.used_columns()) {
    const datasets::Column& column = draft.table->columns[index];
    if (!column.has_numbers) continue;
    const auto code = pipeline::find_likely_code(column.values);
    if (!code) continue;
    places[code->value].push_back(fmt::format("{} ({} rows)", column.name, code->count));
    if (draft.dataset.layout.is_target(index)) draft.dataset.target_code = code->value;
  }
  for (const auto& [code, names] : places) {
    draft.dataset.notes.push_back(fmt::format(
        "The value {0} looks like a code for a missing one, in {1}. It is taken as data; if it is "
        "none, give --missing={0}, or missing = [{0}] in a suite.",
        code, fmt::join(names, ", ")));
  }
}

void warn_of_sorting(std::size_t target, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto is_other = [&](const datasets::Column& column) {
    return !dataset.layout.is_target(&column - draft.table->columns.data()) && !column.is_unnamed;
  };
  // A time or an input that runs one way explains the order just as well.
  const std::set<std::size_t> inputs = dataset.input_columns();
  const auto explains_order = [&](const datasets::Column& column) {
    const bool is_input = inputs.contains(&column - draft.table->columns.data());
    return is_other(column) && (is_input || pipeline::names_a_time(column)) &&
           pipeline::runs_one_way(column);
  };
  if (dataset.timeline.ordering.has_steps() || !dataset.timeline.table ||
      std::ranges::none_of(draft.table->columns, is_other) ||
      std::ranges::any_of(draft.table->columns, explains_order))
    return;
  if (!pipeline::looks_sorted(draft.table->columns[target].values,
                              dataset.timeline.rows_in_order()))
    return;
  dataset.warnings.push_back(
      fmt::format("But the file is sorted by its target, {}, so each row all but gives the next "
                  "away. Unless new rows will come in that order too, these scores mean nothing: "
                  "give --shuffle, or shuffle = true in a suite.",
                  dataset.column_names[target]));
}

void warn_of_wrapping(std::size_t target, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto period =
      pipeline::find_wrap(draft.table->columns[target].values, dataset.layout.series);
  if (!period) return;
  dataset.warnings.push_back(
      fmt::format("But {} seems to wrap around at {:.4g}, as an angle does. A small step across "
                  "that edge counts as a huge error, so this ranking may mislead: predict its sine "
                  "and its cosine instead.",
                  dataset.column_names[target], *period));
}

bool is_far_from_zero(const pipeline::Target& target, const Draft& draft) {
  const Dataset& dataset = draft.dataset;
  const auto value = [&](std::size_t n, std::size_t /*output*/) {
    return draft.table->columns[target.column].at(dataset.layout.target_row((*dataset.rows)[n]));
  };
  const auto [mean_square, variance] =
      results::Exam{.samples = std::min<std::size_t>(dataset.rows->size(), 1000), .truth = value}
          .power(0);
  return mean_square > 101 * variance;
}

void warn_of_targets(const Protocol& protocol, Draft& draft) {
  for (const pipeline::Target& target : draft.dataset.layout.targets) {
    if (target.is_complex) continue;
    warn_of_wrapping(target.column, draft);
    if (protocol.kind != results::ProtocolKind::five_by_two) warn_of_sorting(target.column, draft);
  }
}

// Where equations join I and Q into a target, those columns are easily left among the inputs.
void find_parts_among_inputs(Draft& draft) {
  Dataset& dataset = draft.dataset;
  for (const pipeline::Input& input : dataset.layout.inputs) {
    const std::vector<double>& values = draft.table->columns[input.column].values;
    const auto holds_it = [&](const pipeline::Target& target) {
      const datasets::Column& whole = draft.table->columns[target.column];
      return whole.is_complex() && (values == whole.values || values == whole.imaginary);
    };
    if (dataset.layout.horizon == 0 && input.is_plain() && !input.is_complex &&
        std::ranges::any_of(dataset.layout.targets, holds_it))
      dataset.giveaways.push_back(input.column);
  }
}

void note_complex_predictions(Dataset& dataset) {
  Node::Names labels;
  for (const Algorithm& algorithm : dataset.algorithms) {
    if (algorithm.layout.is_complex && !algorithm.layout.has_complex_target() &&
        std::ranges::count(labels, algorithm.series()) == 0)
      labels.push_back(algorithm.series());
  }
  if (labels.empty()) return;
  dataset.notes.push_back(
      fmt::format("The target is real, but from complex inputs some algorithms predict complex "
                  "values, whose imaginary part counts as error: {}.",
                  fmt::join(labels, ", ")));
}

// By column, over the dataset and all its algorithms.
std::map<std::size_t, std::size_t> least_lags_of(const Dataset& dataset) {
  std::map<std::size_t, std::size_t> least_lags;
  const auto add_inputs = [&](const pipeline::Layout& layout) {
    for (const pipeline::Input& input : layout.inputs) {
      // What is held of a target is from an earlier row.
      const std::size_t lag = input.lag + (input.is_held && layout.is_target(input.column) ? 1 : 0);
      std::size_t& least = least_lags.try_emplace(input.column, lag).first->second;
      least = std::min(least, lag);
    }
  };
  add_inputs(dataset.layout);
  for (const Algorithm& algorithm : dataset.algorithms) add_inputs(algorithm.layout);
  return least_lags;
}

}  // namespace

void add_cautions(const Protocol& protocol, Draft& draft) {
  Dataset& dataset = draft.dataset;
  for (const auto& [input, lag] : least_lags_of(dataset)) {
    note_input(input, lag, dataset);
    for (const pipeline::Target& target : dataset.layout.targets) {
      if (lag == 0) note_copied_target(input, target.column, draft);
    }
  }
  if (dataset.origin.kind() == results::Origin::Kind::file && !dataset.source.system) {
    note_likely_codes(draft);
    warn_of_targets(protocol, draft);
    if (dataset.rows && protocol.kind != results::ProtocolKind::five_by_two)
      dataset.giveaways = pipeline::find_giveaways(
          *draft.table, dataset.layout, std::span(*dataset.rows).first(dataset.unscored));
  }
  bool any_starts_at_zero = false;
  for (const Algorithm& algorithm : draft.dataset.algorithms) {
    if (algorithm.plugin->ignores_inputs()) note_baseline(algorithm, protocol, draft.dataset);
    note_interpreted(algorithm, draft.dataset);
    any_starts_at_zero = any_starts_at_zero || (algorithm.plugin->offers().dictionary &&
                                                algorithm.layout.center == pipeline::Center::none &&
                                                !algorithm.layout.is_differenced());
  }
  if (dataset.source.system) find_parts_among_inputs(draft);
  warn_of_task(draft);
  note_complex_predictions(dataset);
  if (any_starts_at_zero &&
      std::ranges::any_of(dataset.layout.targets, [&](const pipeline::Target& target) {
        return is_far_from_zero(target, draft);
      })) {
    draft.dataset.notes.emplace_back(
        "The target lies far from 0, which is what a kernel filter predicts away from its atoms. "
        "center_target = true usually helps.");
  }
}

}  // namespace kafbench::suite
