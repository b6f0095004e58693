#include "fold.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <base/random.hpp>

namespace kafbench::run {
namespace {

using Kind = results::ProtocolKind;

// Runs 2k and 2k + 1 are the two halves of one shuffle.
void shuffle_halves(Fold& fold, const suite::Suite& suite, const suite::Dataset& dataset,
                    std::size_t run) {
  pipeline::Rows rows = *fold.rows;
  const auto& published = dataset.source.shuffles;
  if (published.empty()) {
    base::Random(seed_for(suite, Purpose::shuffle, run / 2)).shuffle(std::span(rows));
  } else {
    fold.table = dataset.source.completed(published[run / 2 % published.size()], fold.data_seed);
  }
  if (run % 2 == 1) {
    std::rotate(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(dataset.unscored),
                rows.end());
    fold.split.first_scored = rows.size() - dataset.unscored;
  }
  fold.rows = std::make_shared<const pipeline::Rows>(std::move(rows));
}

}  // namespace

Fold::View& Fold::view(const pipeline::Layout& layout) const {
  for (View& made : views) {
    if (made.samples->layout() == layout) return made;
  }
  return views.emplace_back(
      View{std::make_shared<const pipeline::Samples>(table, layout, rows, known, arrivals)});
}

std::uint64_t seed_for(const suite::Suite& suite, Purpose purpose, std::size_t index) {
  return base::derive_seed(suite.seed, static_cast<std::uint64_t>(purpose), index);
}

Fold make_fold(const suite::Suite& suite, const suite::Dataset& dataset, std::size_t run,
               Runs runs) {
  const bool is_pilot = runs == Runs::pilot;
  const Kind kind = suite.protocol.kind;
  const std::size_t repetition = run / suite.protocol.runs_in_a_repetition();
  Fold fold{.rows = dataset.rows,
            .arrivals = dataset.arrivals,
            .split = {.samples = dataset.rows->size(), .first_scored = dataset.unscored},
            .data_seed = is_pilot ? suite.pilot_seed(repetition) : suite.data_seed(repetition),
            .algorithm_seed =
                seed_for(suite, is_pilot ? Purpose::pilot_algorithm : Purpose::algorithm, run)};
  fold.table =
      is_pilot ? dataset.draw(fold.data_seed, repetition) : suite.draw(dataset, repetition);
  if (kind == Kind::five_by_two) shuffle_halves(fold, suite, dataset, run);
  if (dataset.source.system || dataset.origin.is_function())
    check_complete(dataset, *fold.table, *fold.rows,
                   fmt::format("{}run {}", is_pilot ? "pilot " : "", run));
  fold.split = dataset.split(kind, fold.split.first_scored);
  fold.known = dataset.known(fold.split.first_scored);
  return fold;
}

void check_complete(const suite::Dataset& dataset, const datasets::Table& table,
                    pipeline::Rows rows, const std::string& subject) {
  const std::size_t all = rows.size();
  dataset.drop_incomplete(rows, table);
  if (rows.size() == all) return;
  throw datasets::DataError(
      fmt::format("{}: in {}, {} samples need a value that is missing, though the first run had "
                  "it; every run needs the same gaps",
                  dataset.label, subject, all - rows.size()));
}

std::vector<double> fresh_inputs(const suite::Suite& suite, const suite::Dataset& dataset,
                                 const pipeline::Samples& samples, std::size_t run,
                                 std::size_t count) {
  if (!dataset.is_drawn) count = std::min(count, samples.size());
  const std::uint64_t seed = seed_for(suite, Purpose::fresh_inputs, run);
  std::vector<double> inputs;
  pipeline::Block block;
  for (std::size_t table = 0; count > 0; ++table) {
    const pipeline::Samples fresh =
        samples.on(dataset.draw(base::derive_seed(seed, 0, table),
                                table % (dataset.runs / suite.protocol.runs_in_a_repetition())),
                   samples.rows());
    const std::size_t taken = std::min(count, fresh.size());
    for (std::size_t i = 0; i < taken; ++i) {
      fresh.read(i * fresh.size() / taken, 1, block);
      inputs.insert(inputs.end(), block.inputs.begin(), block.inputs.end());
    }
    count -= taken;
  }
  return inputs;
}

}  // namespace kafbench::run
