#include <fmt/format.h>

#include <base/random.hpp>
#include <suite/suite.hpp>

namespace kafbench::suite {

datasets::SharedTable Dataset::draw(std::uint64_t seed, std::size_t repetition) const {
  if (!test_set || !test_set->stacking) return source.draw(seed, repetition);
  if (test_set->only_table) return test_set->only_table;
  const datasets::SharedTable training = source.draw(seed, repetition);
  return std::make_shared<const datasets::Table>(
      test_set->stacking->stack(*training, *test_set->source.draw(seed, repetition)));
}

bool Dataset::is_tuned() const {
  return std::ranges::any_of(algorithms,
                             [](const Algorithm& algorithm) { return !algorithm.axes.empty(); });
}

bool Dataset::asks_for(const results::Measure& wanted) const {
  return &wanted == measure ||
         std::ranges::count(claims, wanted.traits.name, &results::Assertion::measure) > 0;
}

std::set<std::size_t> Dataset::input_columns() const {
  std::set<std::size_t> columns;
  for (const Algorithm& algorithm : algorithms) {
    for (const pipeline::Input& input : algorithm.layout.inputs) columns.insert(input.column);
  }
  return columns;
}

std::set<std::size_t> Dataset::used_columns() const {
  std::set<std::size_t> used = input_columns();
  for (const pipeline::Input& input : layout.inputs) used.insert(input.column);
  for (const pipeline::Target& target : layout.targets)
    used.insert({target.column, target.scored()});
  for (const auto& swap : test_columns) used.insert(swap.second);
  return used;
}

datasets::SharedTable Dataset::for_testing(datasets::SharedTable table) const {
  if (test_columns.empty()) return table;
  datasets::Table swapped = *table;
  for (const auto& [column, other] : test_columns) {
    for (const bool is_imaginary : {false, true})
      swapped[{column, is_imaginary}] = (*table)[{other, is_imaginary}];
  }
  return std::make_shared<const datasets::Table>(std::move(swapped));
}

pipeline::Layout Dataset::scored_layout(const Algorithm& algorithm) const {
  pipeline::Layout own = algorithm.layout;
  if (algorithm.plugin->repeats_targets() && layout.is_differenced())
    own.difference = layout.difference;
  return own;
}

std::size_t Dataset::first_position() const {
  std::size_t first = std::max<std::ptrdiff_t>(-layout.horizon, 0);
  if (zero_padded) return first;
  for (const Algorithm& algorithm : algorithms) first = std::max(first, algorithm.layout.reach());
  return std::max(first, layout.reach());
}

schedule::Split Dataset::split(results::ProtocolKind kind, std::size_t first_scored) const {
  const std::size_t samples = rows->size();
  return {samples, kind == results::ProtocolKind::online ? samples : first_scored, first_scored,
          layout.given > 0 ? samples - first_scored : 0};
}

results::Exam Dataset::exam(const datasets::Table& table, const pipeline::Rows& samples,
                            const schedule::Split& split) const {
  return {
      .samples = split.samples,
      .learned = split.learned,
      .first_scored = split.first_scored,
      .truth =
          [&](std::size_t n, std::size_t output) {
            return table.columns[layout.targets[output].scored()].at(layout.target_row(samples[n]));
          },
      .outputs = layout.targets.size(),
      .is_complex = layout.has_complex_target(),
      .has_true_weights = !weights.empty()};
}

void Dataset::drop_incomplete(pipeline::Rows& candidates, const datasets::Table& table) const {
  std::set<std::pair<std::vector<pipeline::Cells>, std::vector<pipeline::Cells>>> done;
  for (const Algorithm& algorithm : algorithms) {
    const pipeline::Layout own = scored_layout(algorithm);
    const bool accepts_missing = algorithm.plugin->accepts_missing();
    // Mostly they all read the same cells, which at many leads takes long to check.
    if (own.first_lead == 0 || done.emplace(own.cells(), own.needs(accepts_missing)).second)
      pipeline::drop_incomplete(candidates, table, own, accepts_missing);
  }
}

// Purposes 0 and 5; run/src/fold.hpp has the others.
std::uint64_t Suite::data_seed(std::size_t repetition) const {
  return base::derive_seed(seed, 0, repetition);
}

std::uint64_t Suite::pilot_seed(std::size_t repetition) const {
  return base::derive_seed(seed, 5, repetition);
}

datasets::SharedTable Suite::draw(const Dataset& dataset, std::size_t repetition) const {
  try {
    return dataset.draw(data_seed(repetition), repetition);
  } catch (const datasets::DataError& error) {
    if (repetition == 0 && !dataset.sweep) throw;
    throw datasets::DataError(fmt::format("{}\nThat was in run {} of {}.", error.what(),
                                          repetition * protocol.runs_in_a_repetition(),
                                          dataset.label));
  }
}

}  // namespace kafbench::suite
