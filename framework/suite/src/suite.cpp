#include <fmt/format.h>

#include <base/random.hpp>
#include <suite/suite.hpp>

namespace kafbench::suite {

bool Dataset::is_tuned() const {
  return std::ranges::any_of(algorithms,
                             [](const Algorithm& algorithm) { return !algorithm.axes.empty(); });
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
  used.insert({layout.target, layout.truth.value_or(layout.target)});
  for (const auto& swap : test_columns) used.insert(swap.second);
  return used;
}

datasets::SharedTable Dataset::for_testing(datasets::SharedTable table) const {
  if (test_columns.empty()) return table;
  datasets::Table swapped = *table;
  for (const auto& [column, other] : test_columns)
    swapped.columns[column].values = table->columns[other].values;
  return std::make_shared<const datasets::Table>(std::move(swapped));
}

void Dataset::drop_incomplete(pipeline::Rows& candidates, const datasets::Table& table) const {
  for (const Algorithm& algorithm : algorithms) {
    // A baseline that the dataset's differences pass by is still scored on the dataset's samples.
    pipeline::Layout own = algorithm.layout;
    if (algorithm.plugin->repeats_targets() && layout.is_differenced())
      own.difference = layout.difference;
    pipeline::drop_incomplete(candidates, table, own, algorithm.plugin->accepts_missing());
  }
}

// Purpose 0; run/src/fold.hpp has the others.
std::uint64_t Suite::data_seed(std::size_t repetition) const {
  return base::derive_seed(seed, 0, repetition);
}

datasets::SharedTable Suite::draw(const Dataset& dataset, std::size_t repetition) const {
  try {
    return dataset.source.draw(data_seed(repetition), repetition);
  } catch (const datasets::DataError& error) {
    if (repetition == 0 && !dataset.sweep) throw;
    throw datasets::DataError(fmt::format("{}\nThat was in run {} of {}.", error.what(),
                                          repetition * protocol.runs_in_a_repetition(),
                                          dataset.label));
  }
}

}  // namespace kafbench::suite
