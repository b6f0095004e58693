#include "records.hpp"

#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cmath>
#include <datasets/files.hpp>
#include <datasets/names.hpp>
#include <fstream>
#include <set>

namespace kafbench::run {
namespace {

results::Machine describe_machine(std::size_t jobs) {
  utsname names{};
  uname(&names);
  results::Machine machine{names.machine, fmt::format("{} {}", names.sysname, names.machine), jobs};
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    if (!line.starts_with("model name")) continue;
    machine.processor = datasets::trim(std::string_view(line).substr(line.find(':') + 1));
    break;
  }
  return machine;
}

results::Plugin describe_plugin(const host::Plugin& plugin) {
  const auto* complexity = plugin.extensions().complexity;
  return {.version = plugin.version(),
          .summary = plugin.summary(),
          .citation = plugin.citation(),
          .formula = complexity != nullptr ? complexity->formula : "",
          .checksum = datasets::sha256_of_file(plugin.path()),
          .is_baseline = plugin.ignores_inputs()};
}

results::View describe_view(const suite::Dataset& dataset, const datasets::Layout& layout) {
  results::View view{.embedding = layout.embedding,
                     .difference = layout.difference,
                     .standardize = layout.standardize,
                     .center_target = layout.center_target};
  for (const std::size_t column : layout.inputs)
    view.inputs.push_back(dataset.column_names[column]);
  return view;
}

results::Published describe_figure(const suite::Published& figure) {
  return {figure.label, figure.source, figure.rmse, figure.rmse_std, figure.mse_db};
}

results::Axis describe_axis(const host::Plugin& plugin, const suite::Axis& axis) {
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

results::Entry start_entry(const suite::Dataset& dataset, const suite::Algorithm& algorithm) {
  results::Entry entry{.label = algorithm.label,
                       .plugin = algorithm.plugin->id(),
                       .view = describe_view(dataset, algorithm.layout)};
  for (std::size_t i = 0; i < algorithm.given.size(); ++i) {
    if (algorithm.given[i]) entry.given.push_back(algorithm.plugin->parameters()[i].name);
  }
  if (algorithm.published) entry.published = describe_figure(*algorithm.published);
  if (!algorithm.axes.empty()) {
    auto& axes = entry.search.emplace().axes;
    for (const suite::Axis& axis : algorithm.axes)
      axes.push_back(describe_axis(*algorithm.plugin, axis));
  }
  return entry;
}

// The first samples whose targets come after the changes.
std::vector<std::size_t> changed_samples(const suite::Dataset& dataset) {
  std::vector<std::size_t> samples;
  const datasets::Rows& rows = *dataset.rows;
  for (const std::size_t change : dataset.source.changes) {
    const auto first =
        std::ranges::lower_bound(rows, change - std::min(change, dataset.layout.horizon));
    if (first != rows.begin() && first != rows.end()) samples.push_back(first - rows.begin());
  }
  return samples;
}

// About 200 equal bins. After the start and after each change, where the error falls fastest, the
// first of them is cut finer.
std::vector<std::size_t> bin_edges(const results::Dataset& dataset,
                                   const std::vector<suite::Claim>& claims) {
  const std::size_t samples = dataset.protocol.samples;
  const std::size_t width = (samples + 199) / 200;
  std::set<std::size_t> starts(dataset.changes.begin(), dataset.changes.end());
  starts.insert(0);
  std::set<std::size_t> fixed = starts;
  fixed.insert({dataset.protocol.unscored, samples});
  for (const suite::Claim& claim : claims) {
    if (claim.samples) fixed.insert({claim.samples->first, claim.samples->second});
  }

  std::set<std::size_t> edges = fixed;
  for (auto start = fixed.begin(); *start != samples; ++start) {
    const std::size_t length = *std::next(start) - *start;
    const std::size_t bins = std::max<std::size_t>(length / width, 1);
    for (std::size_t bin = 1; bin < bins; ++bin) edges.insert(*start + length * bin / bins);
    if (!starts.contains(*start)) continue;
    for (std::size_t offset = length / bins / 2; offset >= 2; offset /= 2)
      edges.insert(*start + offset);
  }
  return {edges.begin(), edges.end()};
}

// About 25 bin edges, closer together at the start, where a dictionary grows fastest.
std::vector<std::size_t> checkpoints(const std::vector<std::size_t>& edges) {
  std::set<std::size_t> chosen;
  for (std::size_t i = 1; i <= 25; ++i) {
    chosen.insert(
        *std::ranges::lower_bound(edges, std::max<std::size_t>(edges.back() * i * i / 625, 1)));
  }
  return {chosen.begin(), chosen.end()};
}

// 1, 2, … 10, 20, … 10,000.
std::vector<std::size_t> dictionary_sizes() {
  std::vector<std::size_t> sizes;
  for (std::size_t size = 1, step = 1; size <= 10'000; size += step) {
    sizes.push_back(size);
    if (size == 10 * step) step = size;
  }
  return sizes;
}

}  // namespace

results::Results start_results(const suite::Suite& suite, std::size_t jobs) {
  results::Results results{.kafbench_version = KAFBENCH_VERSION,
                           .created = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))),
                           .machine = describe_machine(jobs),
                           .suite_name = suite.file_name,
                           .suite_text = suite.text,
                           .title = suite.title,
                           .description = suite.description,
                           .seed = suite.seed};
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      const std::string id = algorithm.plugin->id();
      if (!results.plugins.contains(id)) results.plugins[id] = describe_plugin(*algorithm.plugin);
    }
  }
  return results;
}

results::Dataset start_dataset(const suite::Suite& suite, const suite::Dataset& dataset) {
  results::Dataset record{.label = dataset.label,
                          .description = dataset.source.description,
                          .credit = dataset.source.credit,
                          .checksum = dataset.source.checksum,
                          .target = dataset.column_names[dataset.layout.target],
                          .view = describe_view(dataset, dataset.layout),
                          .horizon = dataset.layout.horizon,
                          .zero_padded = dataset.zero_padded,
                          .incomplete = dataset.incomplete,
                          .protocol = {suite.protocol.name(), suite.protocol.runs(),
                                       dataset.rows->size(), dataset.unscored},
                          .notes = dataset.notes};
  record.origin.insert(dataset.origin.begin(), dataset.origin.end());
  record.origin.insert(dataset.generator_settings.begin(), dataset.generator_settings.end());
  if (suite.protocol.kind != suite::Protocol::Kind::five_by_two)
    record.changes = changed_samples(dataset);
  record.bin_edges = bin_edges(record, dataset.claims);
  record.dictionary_sizes = dictionary_sizes();
  if (suite.decorrelation_inputs) record.checkpoints = checkpoints(record.bin_edges);
  if (dataset.is_tuned()) {
    const suite::Tuning& tuning = suite.tuning;
    record.tuning = {.method = tuning.method == suite::Tuning::Method::grid ? "grid" : "random",
                     .draws = tuning.draws,
                     .on_test = tuning.on_test,
                     .known = tuning.on_test ? 0 : dataset.unscored + 1 - dataset.layout.delay(),
                     .validation = dataset.validation};
  }
  for (const auto& figure : dataset.references)
    record.references.push_back(describe_figure(figure));
  for (const auto& algorithm : dataset.algorithms)
    record.entries.push_back(start_entry(dataset, algorithm));
  return record;
}

results::Value typed_value(const host::Parameter& parameter, const host::Value& value) {
  using Type = host::Parameter::Type;
  if (parameter.type == Type::real_list) return value;
  if (parameter.type == Type::boolean) return value[0] != 0;
  if (parameter.type == Type::choice) return parameter.choices[static_cast<std::size_t>(value[0])];
  return value[0];
}

std::map<std::string, results::Value> name_values(const host::Plugin& plugin,
                                                  const host::Values& values) {
  const host::Parameters& parameters = plugin.parameters();
  const host::GivenValues given(values.begin(), values.end());
  std::map<std::string, results::Value> named;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (host::has_effect(parameters, i, given))
      named[parameters[i].name] = typed_value(parameters[i], values[i]);
  }
  return named;
}

std::map<std::string, results::Value> name_statistics(const datasets::Samples& samples) {
  std::map<std::string, results::Value> named;
  if (samples.layout().center_target) named["target_mean"] = samples.target_mean();
  if (samples.layout().standardize) {
    named["input_means"] = samples.input_means();
    named["input_deviations"] = samples.input_spreads();
  }
  return named;
}

std::optional<results::Scatter> make_scatter(const suite::Dataset& dataset, const Fold& fold) {
  const datasets::Layout& layout = dataset.layout;
  if (layout.dimension() != 1) return std::nullopt;
  // The last samples, which are the ones that the final model should fit.
  const std::size_t count =
      std::min<std::size_t>(fold.split.samples - fold.split.first_scored, 500);
  datasets::Block block;
  fold.samples({.inputs = layout.inputs, .target = layout.target, .horizon = layout.horizon})
      ->read(fold.split.samples - count, count, block);
  if (std::ranges::any_of(block.inputs, [](double x) { return std::isnan(x); }))
    return std::nullopt;

  const auto [low, high] = std::ranges::minmax(block.inputs);
  results::Scatter scatter{.inputs = block.inputs, .targets = block.truths};
  for (int i = 0; i <= 200; ++i) scatter.grid.push_back(std::lerp(low, high, i / 200.0));
  return scatter;
}

bool can_be_drawn(const suite::Dataset& dataset, const suite::Algorithm& algorithm) {
  const datasets::Layout& layout = algorithm.layout;
  return layout.dimension() == 1 && layout.inputs == dataset.layout.inputs && !layout.difference;
}

}  // namespace kafbench::run
