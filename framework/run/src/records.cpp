#include "records.hpp"

#include <fmt/chrono.h>

#include <fmt/ranges.h>
#include <array>
#include <base/checksum.hpp>
#include <bit>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <run/sound.hpp>
#include <schedule/shape.hpp>
#include <set>
#include <trial/machine.hpp>

#include "bundle.hpp"
#include "chart_layout.hpp"

namespace kafbench::run {
namespace {

results::Plugin describe_plugin(const host::Plugin& plugin) {
  results::Plugin record{.version = plugin.version(),
                         .summary = plugin.summary(),
                         .citation = plugin.citation(),
                         .formula = plugin.formula(),
                         .checksum = plugin.checksum(),
                         .is_baseline = plugin.ignores_inputs(),
                         .complex_formula = plugin.complex_formula()};
  if (plugin.language() == host::Language::native) return record;
  record.language = to_string(plugin.language());
  record.runtime = plugin.runtime();
  for (const auto& file : plugin.own_files()) record.files.push_back(file.filename());
  return record;
}

results::View describe_view(const pipeline::Layout& layout, const suite::Dataset& dataset) {
  results::View view{.embedding = layout.embedding,
                     .difference = layout.difference == pipeline::Difference::all,
                     .standardize = layout.standardize,
                     .center_target = layout.center != pipeline::Center::none,
                     .target_difference = layout.difference == pipeline::Difference::target,
                     .center_is_median = layout.center == pipeline::Center::median,
                     .skips_outliers = layout.skips_outliers};
  for (const std::size_t column : layout.per_series)
    view.per_series.push_back(dataset.column_names[column]);
  for (const pipeline::Input& input : layout.inputs) {
    view.inputs.push_back(input.name);
    view.input_weights.push_back(input.weight);
  }
  if (std::ranges::count(view.input_weights, 1) == std::ssize(view.inputs))
    view.input_weights.clear();
  return view;
}

void describe_ordering(const suite::Dataset& dataset, results::Dataset& record) {
  const pipeline::Ordering& ordering = dataset.timeline.ordering;
  const auto names = [&](const std::vector<std::size_t>& columns) {
    std::string text;
    for (const std::size_t column : columns)
      text += (text.empty() ? "" : " and ") + dataset.column_names[column];
    return text;
  };
  record.group = names(ordering.group);
  // Each series has a row among the first of the table.
  for (std::size_t row = 0; row < dataset.timeline.series && dataset.timeline.series > 1; ++row)
    record.series.push_back(dataset.timeline.series_of(row));
  if (ordering.clock) record.time = names(ordering.clock->columns);
  const pipeline::Cadence& cadence = ordering.cadence;
  if (ordering.has_calendar() && ordering.has_steps() && cadence.is_regular &&
      cadence.closed_days == 0 && cadence.closures.stretches.empty())
    record.step = {cadence.step, cadence.in_months};
}

void describe_scoring(const suite::Dataset& dataset, results::Dataset& record) {
  const std::vector<std::string>& names = dataset.column_names;
  std::vector<std::string> targets;
  std::vector<std::string> scored;
  for (const pipeline::Target& target : dataset.layout.targets) {
    targets.push_back(names[target.column]);
    scored.push_back(names[target.scored()]);
  }
  record.target = fmt::to_string(fmt::join(targets, ", "));
  if (dataset.layout.has_truth()) record.truth = fmt::to_string(fmt::join(scored, ", "));
  if (targets.size() > 1) record.outputs = targets;
  record.is_complex = dataset.layout.has_complex_target();
  for (const auto& [column, other] : dataset.test_columns)
    record.test_columns[names[column]] = names[other];
  for (const std::size_t column : dataset.held) record.held.push_back(names[column]);
  for (const std::size_t column : dataset.giveaways) record.giveaways.push_back(names[column]);
  for (const suite::Weight& weight : dataset.weights)
    record.weights.push_back(weight.column              ? names[*weight.column]
                             : weight.value.imag() == 0 ? fmt::to_string(weight.value.real())
                                                        : datasets::complex_text(weight.value));
}

results::Task describe_task(const suite::Dataset& dataset) {
  const pipeline::Layout& layout = dataset.layout;
  results::Task task{.delay = layout.delay,
                     .first_lead = layout.first_lead,
                     .given = layout.given,
                     .interval = dataset.interval};
  for (const std::size_t column : dataset.known_columns)
    task.known.push_back(dataset.column_names[column]);
  if (std::isfinite(layout.bounds.low)) task.low = layout.bounds.low;
  if (std::isfinite(layout.bounds.high)) task.high = layout.bounds.high;
  return task;
}

template <class Number>
std::string short_checksum(const std::vector<Number>& values) {
  return base::sha256(
             {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)})
      .substr(0, 16);
}

results::SearchedParameter describe_axis(const host::Plugin& plugin,
                                         const suite::SearchAxis& axis) {
  host::Parameter searched = plugin.parameters()[axis.parameter];
  std::vector<std::string> values;
  for (const host::Value& value : axis.values) values.push_back(searched.format(value));
  if (!values.empty()) return {searched.name, "list", fmt::to_string(fmt::join(values, ", "))};

  searched.search = axis.spacing;
  searched.search_minimum = axis.minimum;
  searched.search_maximum = axis.maximum;
  searched.scale_power = axis.scale_power;
  constexpr std::array spacings{"", "linear", "log", "near-one"};
  return {searched.name, spacings.at(static_cast<std::size_t>(axis.spacing)),
          searched.describe_search()};
}

results::Value typed_literal(const host::Literal& literal) {
  using enum host::Literal::Kind;
  if (literal.kind == text) return literal.text;
  if (literal.kind == boolean) return literal.text == "true";
  if (std::isfinite(literal.number())) return literal.number();
  std::vector<double> numbers;
  for (const host::Literal& item : literal.items) {
    if (std::isfinite(item.number())) numbers.push_back(item.number());
  }
  if (literal.kind == list && numbers.size() == literal.items.size()) return numbers;
  return literal.toml();
}

results::Entry start_entry(const suite::Algorithm& algorithm, const suite::Dataset& dataset) {
  results::Entry entry{.label = algorithm.label,
                       .plugin = algorithm.plugin->id(),
                       .view = describe_view(algorithm.layout, dataset)};
  for (std::size_t i = 0; i < algorithm.given.size(); ++i) {
    if (algorithm.given[i]) entry.given.push_back(algorithm.plugin->parameters()[i].name);
  }
  const host::Form form = schedule::shape_of(algorithm.layout);
  entry.models = algorithm.plugin->models_for(form);
  entry.is_by_parts = !form.is_complex && algorithm.layout.has_complex_values();
  entry.takes_complex = form.is_complex;
  entry.length = form.length();
  entry.is_newcomer = algorithm.is_newcomer;
  entry.follows_target = algorithm.role == host::Role::follower;
  for (const std::size_t i : algorithm.estimated)
    entry.estimated.push_back(algorithm.plugin->parameters()[i].name);
  entry.published = algorithm.published;
  entry.sweep = algorithm.sweep;
  entry.styling = algorithm.styling;
  if (!algorithm.axes.empty()) {
    auto& axes = entry.search.emplace().axes;
    for (const suite::SearchAxis& axis : algorithm.axes)
      axes.push_back(describe_axis(*algorithm.plugin, axis));
  }
  return entry;
}

}  // namespace

results::Results start_results(const suite::Suite& suite) {
  results::Execution execution{.kafbench_version = KAFBENCH_VERSION,
                               .created = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))),
                               .machine = {.system = trial::system_name()},
                               .suite_name = suite.file_name,
                               .suite_text = suite.text,
                               .seed = suite.seed,
                               .added = suite.added,
                               .suite_version = suite.version,
                               .omissions = suite.omissions,
                               .measure = suite.measure,
                               .bundle = bundle_of(suite)};
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      const std::string id = algorithm.plugin->id();
      if (!execution.plugins.contains(id))
        execution.plugins[id] = describe_plugin(*algorithm.plugin);
    }
  }
  return {.title = suite.title, .description = suite.description, .executions = {execution}};
}

results::Dataset start_dataset(const suite::Suite& suite, const suite::Dataset& dataset) {
  results::Dataset record{
      .label = dataset.label,
      .description = dataset.source.description,
      .credit = dataset.source.credit,
      .origin = dataset.origin,
      .checksum = dataset.source.checksum,
      .view = describe_view(dataset.layout, dataset),
      .horizon = dataset.layout.horizon,
      .zero_padded = dataset.zero_padded,
      .incomplete = dataset.incomplete,
      .protocol = {suite.protocol.kind, dataset.runs, dataset.rows->size(), dataset.unscored},
      .notes = dataset.notes,
      .threshold_db = dataset.threshold_db,
      .equations = dataset.equations,
      .constants = dataset.constants,
      .is_drawn = dataset.is_drawn,
      .sweep = dataset.sweep,
      .presentation = suite.presentation,
      .category = dataset.category,
      .target_code = dataset.target_code,
      .ranking = results::Ranking{dataset.measure->traits.name, dataset.names_measure,
                                  dataset.rows->size() - dataset.unscored},
      .warnings = dataset.warnings,
      .task = describe_task(dataset)};
  describe_scoring(dataset, record);
  describe_ordering(dataset, record);
  lay_out_charts(suite, dataset, record);
  if (why_no_sound(suite, dataset).empty())
    record.sound = {sample_rate_of(suite, dataset),
                    dataset.timeline.file_row(dataset.layout.target_row(dataset.rows->front()))};
  if (dataset.is_tuned()) {
    const suite::Tuning& tuning = suite.tuning;
    record.tuning = {.method = tuning.method,
                     .draws = tuning.draws,
                     .on_test = tuning.data == suite::Tuning::Data::test,
                     .known = dataset.validation > 0 ? dataset.known(dataset.unscored) : 0,
                     .validation = dataset.validation,
                     .against_truth = tuning.against_truth && dataset.layout.has_truth(),
                     .measure = dataset.tuning_measure->traits.name,
                     .pilot_runs = dataset.pilot_runs};
  }
  record.references = dataset.references;
  record.reference_lines = dataset.reference_lines;
  for (const auto& algorithm : dataset.algorithms)
    record.entries.push_back(start_entry(algorithm, dataset));
  return record;
}

std::string extend_fingerprint(std::string fingerprint, const suite::Dataset& dataset,
                               const Fold& fold) {
  for (const pipeline::Output& output : dataset.layout.outputs()) {
    for (const std::size_t row : *fold.rows) {
      // Single precision hides the last bits, in which two machines' generators may differ.
      const auto bits = std::bit_cast<std::uint32_t>(
          static_cast<float>(fold.table->at(output.lane, dataset.layout.target_row(row))));
      for (unsigned byte = 0; byte < 4; ++byte) fingerprint += static_cast<char>(bits >> 8 * byte);
      if (fingerprint.size() >= 1 << 16) fingerprint = base::sha256(fingerprint);
    }
  }
  return base::sha256(fingerprint);
}

std::map<std::string, std::string> column_checksums(const suite::Dataset& dataset,
                                                    const Fold& fold) {
  std::map<std::string, std::string> checksums;
  if (dataset.origin.is_generator() && !dataset.source.system) return checksums;
  // As in the fingerprint, what is computed is taken in single precision.
  const bool is_computed = dataset.source.system || dataset.origin.is_function();
  for (const std::size_t column : dataset.used_columns()) {
    for (const bool is_imaginary : {false, true}) {
      const std::vector<double>& values = (*fold.table)[{column, is_imaginary}];
      if (is_imaginary && values.empty()) continue;
      // Two columns can have one name.
      checksums[dataset.column_names[column]] +=
          is_computed ? short_checksum(std::vector<float>(values.begin(), values.end()))
                      : short_checksum(values);
    }
  }
  return checksums;
}

results::Value typed_value(const host::Parameter& parameter, const host::Value& value) {
  using Type = host::Parameter::Type;
  if (parameter.type == Type::literal)
    return typed_literal(parameter.literals[static_cast<std::size_t>(value[0])]);
  if (parameter.type == Type::real_list) return value;
  if (parameter.type == Type::boolean) return value[0] != 0;
  if (parameter.type == Type::choice) return parameter.choices[static_cast<std::size_t>(value[0])];
  return value[0];
}

std::map<std::string, results::Value> name_values(const host::Plugin& plugin,
                                                  const host::Values& values, bool is_complex) {
  const host::Parameters& parameters = plugin.parameters();
  const host::GivenValues given(values.begin(), values.end());
  std::map<std::string, results::Value> named;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const host::Parameter& parameter = parameters[i];
    const bool is_unknown =
        parameter.is_unset(values[i]) &&
        (parameter.is_numeric() || parameter.literals[0].kind == host::Literal::Kind::other);
    if (!is_unknown && host::has_effect(parameters, i, given, is_complex))
      named[parameters[i].name] = typed_value(parameters[i], values[i]);
  }
  return named;
}

std::map<std::string, results::Value> name_statistics(const pipeline::Samples& samples) {
  std::map<std::string, results::Value> named;
  const std::vector<double>& centers = samples.pipeline().centers();
  if (const pipeline::Center center = samples.layout().center; center != pipeline::Center::none)
    named[center == pipeline::Center::mean ? "target_mean" : "target_median"] =
        centers.size() == 1 ? results::Value(centers[0]) : results::Value(centers);
  if (samples.layout().standardize) {
    std::vector<double> means;
    std::vector<double> spreads;
    for (std::size_t l = 0; l < samples.dimension(); ++l) {
      means.push_back(samples.standardizer(l).mean());
      spreads.push_back(samples.standardizer(l).spread());
    }
    named["input_means"] = means;
    named["input_deviations"] = spreads;
  }
  return named;
}

}  // namespace kafbench::run
