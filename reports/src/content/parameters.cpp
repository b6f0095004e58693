// The values that each algorithm ran with, and the searches that chose them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

// What was chosen in the runs, from the least to the greatest.
std::string chosen_range(const results::Entry& entry, const std::string& name) {
  std::vector<results::Value> values;
  for (const results::Run& run : entry.runs) {
    if (const results::Value* value = run.parameters.find(name)) values.push_back(*value);
  }
  if (values.empty()) return "no effect";
  const auto [least, greatest] = std::ranges::minmax(values);
  return least == greatest ? value_text(least) : value_text(least) + " to " + value_text(greatest);
}

// Null if the RMSE decided.
const results::Measure* deciding_measure(const results::Dataset& dataset,
                                         const results::Search& search) {
  const results::Measure* measure =
      dataset.tuning ? results::find_measure(dataset.tuning->measure) : nullptr;
  const bool has_scores = std::ranges::any_of(
      search.draws, [](const results::Draw& draw) { return draw.score.has_value(); });
  return has_scores && measure != &results::default_measure() ? measure : nullptr;
}

Block search_block(const Subject& subject, const results::Entry& entry,
                   const results::Search& search, bool per_run) {
  using Kind = Table::Column::Kind;
  const auto& [axes, draws] = search;
  const auto chosen = std::ranges::find(draws, true, &results::Draw::chosen);
  const results::Measure* measure = deciding_measure(subject.dataset, search);
  Table table{
      .id = fmt::format("search-{}", &entry - subject.dataset.entries.data() + 1),
      .caption = fmt::format(
          "The search for {}{}: {} draws, of which {} diverged or failed. The best had {}.",
          entry.label, per_run ? " in the first run" : "", draws.size(),
          std::ranges::count_if(draws, [](auto& draw) { return draw.has_lost(); }),
          measure != nullptr && chosen != draws.end()
              ? fmt::format("a score of {} by the {}", score_phrase(*measure, chosen->score),
                            measure->traits.noun)
              : "an RMSE of " + significant(entry.runs.front().search_rmse, 5)),
      .columns = {{"Parameter", Kind::text}, {"Searched", Kind::prose}, {"Chosen", Kind::text}}};
  if (per_run) table.columns.push_back({"In all runs", Kind::text});
  Block block{.heading = "Tuning: " + entry.label};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    table.rows.push_back({{cell(axes[i].name), cell(axes[i].range),
                           cell(chosen != draws.end() ? value_text(chosen->values[i]) : "")}});
    if (per_run) table.rows.back().cells.push_back(cell(chosen_range(entry, axes[i].name)));
    block.panels.push_back(
        {.series = subject.series_of(entry), .search = &search, .axis = i, .measure = measure});
  }
  block.tables = {table};
  return block;
}

// The first run's value. One that follows the data differs from run to run.
Span parameter_span(const results::Entry& entry, const std::string& name,
                    const results::Value& value) {
  const bool varies = std::ranges::any_of(entry.runs, [&](const results::Run& run) {
    const results::Value* own = run.parameters.find(name);
    return own == nullptr || *own != value;
  });
  const bool given = std::ranges::count(entry.given, name) > 0;
  const bool tuned = std::ranges::count(entry.estimated, name) > 0 ||
                     (entry.search && std::ranges::count(entry.search->axes, name,
                                                         &results::SearchedParameter::name) > 0);
  const auto* number = std::get_if<double>(&value);
  return {fmt::format("{} = {}{}", name,
                      given && number != nullptr ? fmt::to_string(*number) : value_text(value),
                      varies ? "*" : ""),
          given ? Span::Kind::given : (tuned ? Span::Kind::tuned : Span::Kind::preset)};
}

// Inputs that are the dataset's need not be listed again.
std::string describe_own_view(const Subject& subject, const results::Entry& entry) {
  const results::View& usual = subject.dataset.view;
  results::View own = entry.view;
  if (own.inputs != usual.inputs || own.embedding != usual.embedding)
    return describe_task(subject.dataset, own);
  if (subject.results.plugin_of(entry).is_baseline.value_or(false))
    own.standardize = false, own.input_weights.clear();
  const std::string transforms = describe_transforms(subject.dataset, own);
  return transforms.empty() ? "Without transforms." : transforms.substr(1);
}

}  // namespace

std::vector<Block> tuning_blocks(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  const bool on_test = dataset.is_tuned_on_test();
  const bool on_pilot = dataset.tuning && dataset.tuning->pilot_runs > 0;
  std::vector<Block> blocks;
  for (const results::Entry& entry : dataset.entries) {
    if (entry.search)
      blocks.push_back(search_block(subject, entry, *entry.search,
                                    dataset.protocol.runs > 1 && !on_test && !on_pilot));
  }
  if (blocks.empty()) return blocks;
  blocks.front().panels_caption = fmt::format(
      "The {} score of every draw against one parameter. Grey draws are from the first round, "
      "coloured ones from the second, and the ring marks the choice. On the top edge, triangles "
      "are worse than the axis shows, and crosses diverged or failed.",
      on_test ? "test" : (on_pilot ? "pilot" : "validation"));
  return blocks;
}

Block parameter_block(const Subject& subject) {
  using Kind = Table::Column::Kind;
  const bool is_any_tuned = std::ranges::any_of(
      subject.dataset.entries,
      [](const results::Entry& entry) { return entry.search || !entry.estimated.empty(); });
  Table table{
      .id = "parameters",
      .caption =
          fmt::format("Parameters. Bold values come from the suite, {}and the rest are defaults. A "
                      "starred value is the first run's, and differs in others.",
                      is_any_tuned ? "italic ones from tuning, " : ""),
      .columns = {{"Algorithm", Kind::name}, {"Plugin", Kind::text}, {"Values", Kind::prose}}};
  for (const results::Placing& placing : subject.placings.rows) {
    const results::Entry& entry = *placing.entry;
    Cell values;
    for (const auto& [name, value] : entry.runs.front().parameters.all())
      values.spans.push_back(parameter_span(entry, name, value));
    std::ranges::stable_sort(values.spans, {}, &Span::kind);
    if (entry.view != subject.dataset.view)
      values.spans.push_back({"(" + describe_own_view(subject, entry) + ")", Span::Kind::aside});
    Table::Row& row = table.rows.emplace_back(subject.row_for(entry));
    row.cells.insert(row.cells.end(), {cell(entry.plugin), values});
  }
  return {.heading = "Parameters", .tables = {table}};
}

}  // namespace kafbench::reports
