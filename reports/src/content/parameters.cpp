// The values that each algorithm ran with, and the searches that chose them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

// The middle one in their order. For an even count of numbers it is halfway between two.
results::Value middle_of(const std::vector<results::Value>& sorted) {
  const results::Value& upper = sorted[sorted.size() / 2];
  const auto* high = std::get_if<double>(&upper);
  const auto* low = std::get_if<double>(&sorted[(sorted.size() - 1) / 2]);
  return low != nullptr && high != nullptr ? std::midpoint(*low, *high) : upper;
}

// The value that all runs had; or else the median and the range, or the commonest choice.
std::string over_the_runs(const results::Entry& entry, const std::string& name) {
  std::vector<results::Value> values;
  for (const results::Run& run : entry.runs) {
    if (const results::Value* value = run.parameters.find(name)) values.push_back(*value);
  }
  if (values.empty()) return "no effect";
  std::ranges::sort(values);
  const auto in_runs = [&](std::size_t count) {
    return count < entry.runs.size() ? fmt::format(" (in {} of {} runs)", count, entry.runs.size())
                                     : "";
  };
  if (std::holds_alternative<bool>(values[0]) || std::holds_alternative<std::string>(values[0])) {
    const auto count = [&](const results::Value& value) {
      const auto [first, last] = std::equal_range(values.begin(), values.end(), value);
      return static_cast<std::size_t>(last - first);
    };
    const results::Value commonest = std::ranges::max(values, {}, count);
    return value_text(commonest) + in_runs(count(commonest));
  }
  const std::string least = value_text(values.front());
  const std::string greatest = value_text(values.back());
  if (least == greatest) return least + in_runs(values.size());
  return fmt::format("{} ({} to {}){}", value_text(middle_of(values)), least, greatest,
                     in_runs(values.size()));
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
  const std::vector<results::SearchedParameter>& axes = search.axes;
  const std::vector<results::Draw>& draws = search.draws;
  const auto chosen = std::ranges::find(draws, true, &results::Draw::chosen);
  const results::Measure* measure = deciding_measure(subject.dataset, search);
  Table table{.id = fmt::format("search-{}", &entry - subject.dataset.entries.data() + 1),
              .caption = fmt::format(
                  "The search for {}{}: {} draws, of which {} diverged or failed. The best had {}.",
                  entry.label, per_run ? " in the first run" : "", draws.size(),
                  std::ranges::count_if(draws, [](auto& draw) { return draw.has_lost(); }),
                  measure != nullptr && chosen != draws.end()
                      ? fmt::format("a score of {} by the {}",
                                    score_phrase(*measure, chosen->score), measure->traits.noun)
                      : "an RMSE of " + significant(entry.runs.front().search_rmse, 5)),
              .columns = {{"Parameter", Kind::text},
                          {"Searched", Kind::prose},
                          {per_run ? "Median and range over the runs" : "Chosen", Kind::text}}};
  Block block{.heading = "Tuning: " + entry.label};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    table.rows.push_back(
        {{cell(axes[i].name), cell(axes[i].range), cell(over_the_runs(entry, axes[i].name))}});
    block.panels.push_back(
        {.series = subject.series_of(entry), .search = &search, .axis = i, .measure = measure});
  }
  block.tables = {table};
  return block;
}

Span parameter_span(const results::Entry& entry, const std::string& name) {
  const bool given = std::ranges::count(entry.given, name) > 0;
  const bool tuned = std::ranges::count(entry.estimated, name) > 0 ||
                     (entry.search && std::ranges::count(entry.search->axes, name,
                                                         &results::SearchedParameter::name) > 0);
  const auto* number = std::get_if<double>(entry.runs[0].parameters.find(name));
  return {fmt::format(
              "{} = {}", name,
              given && number != nullptr ? fmt::to_string(*number) : over_the_runs(entry, name)),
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
    if (entry.search && entry.search->dropped == 0)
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
      .caption = fmt::format(
          "Parameters: bold values come from the suite, {}and the rest are defaults. One "
          "that differs between the runs has its median, and its range in brackets.",
          is_any_tuned ? "italic ones from tuning, " : ""),
      .columns = {{"Algorithm", Kind::name}, {"Plugin", Kind::text}, {"Values", Kind::prose}}};
  for (const results::Placing& placing : subject.placings.rows) {
    const results::Entry& entry = *placing.entry;
    Cell values;
    std::set<std::string> names;
    for (const results::Run& run : entry.runs) {
      for (const auto& named : run.parameters.all()) names.insert(named.first);
    }
    for (const std::string& name : names) values.spans.push_back(parameter_span(entry, name));
    std::ranges::stable_sort(values.spans, {}, &Span::kind);
    if (entry.view != subject.dataset.view)
      values.spans.push_back({"(" + describe_own_view(subject, entry) + ")", Span::Kind::aside});
    Table::Row& row = table.rows.emplace_back(subject.row_for(entry));
    row.cells.insert(row.cells.end(), {cell(entry.plugin), values});
  }
  return {.heading = "Parameters", .tables = {table}};
}

}  // namespace kafbench::reports
