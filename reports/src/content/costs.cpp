#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

using results::Placing;

struct CostKind {
  const char* id;
  const char* heading;
  const char* axis;
  std::optional<double> results::Summary::*figure;
  std::string (*text)(std::optional<double>);
};

constexpr std::array cost_kinds{
    CostKind{"multiplications", "Multiplications", "Multiplications per step",
             &results::Summary::multiplications, grouped},
    CostKind{"time", "Measured time", "Time per step (ns)", &results::Summary::ns_per_sample,
             duration},
    CostKind{"memory", "Memory", "Memory (bytes)", &results::Summary::bytes, memory_size}};

// An interpreter's times say little about an algorithm, so they are not set against the others.
bool is_interpreted_time(const Subject& subject, const Placing& row, const CostKind& kind) {
  return kind.figure == &results::Summary::ns_per_sample &&
         subject.results.plugin_of(*row.entry).is_interpreted();
}

std::string cost_text(const Subject& subject, const Placing& row, const CostKind& kind) {
  const auto& cost = row.summary.*kind.figure;
  return is_interpreted_time(subject, row, kind)
             ? step_time(cost, subject.results.plugin_of(*row.entry))
             : kind.text(cost);
}

// Nothing else is as accurate for less, or more accurate for as little.
bool is_on_front(const Subject& subject, const Placing& row, const CostKind& kind) {
  const auto& cost = row.summary.*kind.figure;
  return cost && subject.has_accuracy(row) && !is_interpreted_time(subject, row, kind) &&
         std::ranges::none_of(subject.placings.rows, [&](const Placing& other) {
           const auto& other_cost = other.summary.*kind.figure;
           const double theirs = subject.accuracy(other);
           const double ours = subject.accuracy(row);
           return other_cost && other_cost <= cost && theirs <= ours &&
                  (other_cost < cost || theirs < ours) &&
                  !is_interpreted_time(subject, other, kind);
         });
}

std::string describe_timing(const Subject& subject) {
  std::set<std::size_t> executions;
  for (const results::Entry& entry : subject.dataset.entries) executions.insert(entry.execution);
  const results::Machine& machine = subject.results.executions[*executions.begin()].machine;
  const std::string method =
      "Time is the wall-clock time inside the plugin's learning calls, less the cost of reading "
      "the clock and any long wait for a core. Reading data, transforms, scoring and tuning are "
      "outside it. ";
  if (executions.size() > 1)
    return method +
           "The times come from separate runs, perhaps on other machines, so compare them with "
           "care.";
  std::string sharing = machine.jobs == 1
                            ? "with one trial at a time"
                            : fmt::format("with up to {} trials at a time", machine.jobs);
  if (machine.is_slurm()) sharing = "in Slurm jobs";
  return fmt::format(
      "{}It was taken on {}, {}.{}", method, machine.processor, sharing,
      machine.cached > 0 ? " Trials from the cache keep the times of the run that made them." : "");
}

// What the formulas and L mean, where there are complex values or several outputs.
std::string describe_counting(const results::Dataset& dataset) {
  const auto any = [&](const auto& test) { return std::ranges::any_of(dataset.entries, test); };
  std::string text;
  if (any(&results::Entry::takes_complex) || any(&results::Entry::is_by_parts))
    text +=
        "Multiplications are real ones. A complex input counts once in L, or twice if it is "
        "given as its two parts. ";
  if (any([](const results::Entry& entry) {
        const bool* flag = std::get_if<bool>(entry.runs[0].parameters.find("widely_linear"));
        return entry.takes_complex && flag != nullptr && *flag;
      }))
    text += "A widely linear filter is counted at 2L. ";
  if (any([](const results::Entry& entry) { return entry.models > 1; }))
    text += "The formula is that of one model, and the atoms and costs are those of all. ";
  if (any([&](const results::Entry& entry) {
        return entry.models < dataset.outputs.size() ||
               (entry.models == 1 && dataset.is_complex && entry.is_by_parts);
      }))
    text +=
        "A model that predicts several numbers has the formula for one, and its count takes in the "
        "others. ";
  return text;
}

void add_models(const Subject& subject, Table& table) {
  if (std::ranges::all_of(subject.dataset.entries,
                          [](const results::Entry& entry) { return entry.models == 1; }))
    return;
  table.columns.insert(table.columns.begin() + 2, {"Models"});
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const auto models = static_cast<double>(subject.placings.rows[i].entry->models);
    std::vector<Cell>& cells = table.rows[i].cells;
    cells.insert(cells.begin() + 2, number_cell(grouped(models), models));
  }
}

Table cost_table(const Subject& subject) {
  using Kind = Table::Column::Kind;
  Table table{
      .id = "cost",
      .caption =
          "Cost of a learning step; * marks the Pareto front. Each is a mean over any runs. L is "
          "the number of inputs, "
          "r of atoms, and s of atoms updated. Multiplications are the formula at each learning "
          "step's real dictionary size: a model of the algorithm, not a count of what this code "
          "executes. Memory is what the final model keeps between steps, without scratch space. " +
          describe_counting(subject.dataset) + describe_timing(subject) +
          interpreted_caution(subject.results, subject.dataset),
      .columns = {{"Algorithm", Kind::name}, {"Formula", Kind::prose}, {"L"}, {"Final atoms"}}};
  for (const CostKind& kind : cost_kinds) table.columns.push_back({kind.heading});
  for (const Placing& placing : subject.placings.rows) {
    const results::Entry& entry = *placing.entry;
    const results::Plugin& plugin = subject.results.plugin_of(entry);
    const std::string& formula = entry.takes_complex ? plugin.complex_formula : plugin.formula;
    const auto dimension = static_cast<double>(
        entry.length > 0 ? entry.length : entry.view.inputs.size() * entry.view.embedding);
    Table::Row& row = table.rows.emplace_back(subject.row_for(entry));
    row.cells.insert(row.cells.end(),
                     {formula.empty() ? cell("not declared") : cell(formula, Span::Kind::formula),
                      number_cell(grouped(dimension), dimension),
                      number_cell(grouped(placing.summary.atoms), placing.summary.atoms)});
    for (const CostKind& kind : cost_kinds) {
      const auto& cost = placing.summary.*kind.figure;
      row.cells.push_back(number_cell(
          (is_on_front(subject, placing, kind) ? "* " : "") + cost_text(subject, placing, kind),
          cost));
    }
  }
  add_models(subject, table);
  return table;
}

// Where no algorithm has a dictionary, the rest may fit one column of a paper.
Table without_atoms(Table table) {
  const auto atoms = std::ranges::find(table.columns, "Final atoms", &Table::Column::heading);
  for (Table::Row& row : table.rows)
    row.cells.erase(row.cells.begin() + (atoms - table.columns.begin()));
  table.columns.erase(atoms);
  std::ranges::find(table.columns, "Measured time", &Table::Column::heading)->heading = "Time";
  return table;
}

Plot cost_plot(const Subject& subject, const CostKind& kind) {
  Plot plot{.id = std::string("cost-") + kind.id, .height = 280};
  std::vector<double> levels;
  for (const Placing& row : subject.placings.rows) {
    if (subject.has_accuracy(row)) levels.push_back(subject.accuracy(row));
  }
  plot.y = axis_around(subject.accuracy_name(), levels, false, 0.08);
  std::vector<Plot::Tag> front;
  std::map<Series, Trace> curves;
  for (const results::Entry& entry : subject.dataset.entries) {
    const Placing& row = subject.placing_of(entry);
    const auto& cost = row.summary.*kind.figure;
    if (!cost || !row.score) continue;
    const double level = subject.accuracy(row);
    // The axis is logarithmic, and a baseline may cost nothing.
    const Point point{std::max(*cost, 1.0), std::clamp(level, plot.y.low, plot.y.high),
                      fmt::format("{}{}, {}", entry.sweep ? entry.label + ": " : "",
                                  subject.accuracy_text(row), cost_text(subject, row, kind))};
    const Series series = subject.legend.shared(entry);
    if (is_on_front(subject, row, kind)) front.push_back({point, series});
    if (!subject.has_accuracy(row)) {
      plot.traces.push_back({Trace::Style::off_scale, entry.label, series, {point}});
      continue;
    }
    const bool is_joined = entry.sweep && entry.sweep->second.empty();
    const Trace curve{is_joined ? Trace::Style::joined_dots : Trace::Style::dots, entry.series(),
                      series};
    curves.try_emplace(series, curve).first->second.points.push_back(point);
  }
  for (auto& curve : curves) plot.traces.push_back(std::move(curve.second));
  plot.x = axis_around(kind.axis, coordinates(plot.traces, &Point::x), true, 0.08);
  plot.caption =
      fmt::format("Accuracy against {}; rings mark the Pareto front.{}", kind.id,
                  std::ranges::count(plot.traces, Trace::Style::joined_dots, &Trace::style) > 0
                      ? " A line joins the points of a sweep."
                      : "");
  std::vector<std::string> interpreted;
  for (const Placing& row : subject.placings.rows) {
    if (row.summary.is_ok() && is_interpreted_time(subject, row, kind) &&
        std::ranges::count(interpreted, row.entry->series()) == 0)
      interpreted.push_back(row.entry->series());
  }
  if (!interpreted.empty())
    plot.caption += fmt::format(" Interpreted code is kept off it: {}.", listed(interpreted));
  if (!front.empty()) add_front(std::move(front), plot);
  return plot;
}

}  // namespace

Block cost_block(const Subject& subject) {
  Block block{
      .heading = "Complexity and cost", .tables = {cost_table(subject)}, .is_side_by_side = true};
  if (std::ranges::none_of(subject.placings.rows,
                           [](const Placing& row) { return row.summary.atoms.has_value(); }))
    block.tables[0].abridged = {without_atoms(block.tables[0])};
  for (const CostKind& kind : cost_kinds) {
    if (Plot plot = cost_plot(subject, kind); !plot.traces.empty())
      block.plots.push_back(std::move(plot));
  }
  return block;
}

}  // namespace kafbench::reports
