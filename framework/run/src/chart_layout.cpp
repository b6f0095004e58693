#include "chart_layout.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace kafbench::run {
namespace {

// The first samples that read a row from after each change.
std::vector<std::size_t> changed_samples(const suite::Dataset& dataset) {
  const pipeline::Rows& order = dataset.timeline.order;
  std::vector<std::size_t> turns(order.empty() ? 0 : dataset.timeline.file_rows.size());
  for (std::size_t turn = 0; turn < order.size(); ++turn) turns[order[turn]] = turn;
  const auto turn_of = [&](std::size_t row) { return row < turns.size() ? turns[row] : row; };
  std::set<std::size_t> samples;
  const pipeline::Rows& rows = *dataset.rows;
  for (const std::size_t change : dataset.source.changes) {
    const auto first = std::ranges::lower_bound(rows, turn_of(change), {}, [&](std::size_t row) {
      return turn_of(dataset.layout.last_row(row));
    });
    if (first != rows.begin() && first != rows.end()) samples.insert(first - rows.begin());
  }
  return {samples.begin(), samples.end()};
}

// About 200 equal bins. After the start and after each change, where the error falls fastest, they
// start at two samples and grow by a quarter each, until they have that width.
std::vector<std::size_t> bin_edges(const results::Dataset& dataset,
                                   const std::vector<results::Assertion>& claims) {
  const std::size_t samples = dataset.protocol.samples;
  const std::size_t width = (samples + 199) / 200;
  std::set<std::size_t> starts(dataset.changes.begin(), dataset.changes.end());
  starts.insert(0);
  std::set<std::size_t> fixed = starts;
  fixed.insert({dataset.protocol.unscored, samples});
  for (const results::Assertion& claim : claims) {
    if (claim.samples && !claim.on_test_curve)
      fixed.insert({claim.samples->first, claim.samples->second});
  }

  std::set<std::size_t> edges = fixed;
  for (auto start = fixed.begin(); *start != samples; ++start) {
    const std::size_t end = *std::next(start);
    std::size_t first = *start;
    const std::size_t origin = *std::prev(starts.upper_bound(first));
    const auto step = [&] { return std::max<std::size_t>((first - origin) / 4, 2); };
    while (step() < width && first + 2 * step() <= end) edges.insert(first += step());
    const std::size_t bins = std::max<std::size_t>((end - first) / width, 1);
    for (std::size_t bin = 1; bin < bins; ++bin) edges.insert(first + (end - first) * bin / bins);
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

void lay_out_charts(const suite::Suite& suite, const suite::Dataset& dataset,
                    results::Dataset& record) {
  if (suite.protocol.kind != results::ProtocolKind::five_by_two)
    record.changes = changed_samples(dataset);
  record.bin_edges = bin_edges(record, dataset.claims);
  record.dictionary_sizes = dictionary_sizes();
  if (suite.decorrelation_inputs) record.checkpoints = checkpoints(record.bin_edges);
}

std::optional<trial::WeightError> weight_error(const suite::Dataset& dataset,
                                               const suite::Algorithm& algorithm, const Fold& fold,
                                               const std::vector<std::size_t>& edges,
                                               std::size_t learned) {
  if (dataset.weights.empty() || algorithm.plugin->ignores_inputs()) return std::nullopt;
  // Its answers rest on its earlier ones, so they do not show its weights.
  if (algorithm.plugin->needs().turns) return std::nullopt;
  std::vector<results::Complex> all;
  const bool may_change = std::ranges::any_of(
      dataset.weights, [](const suite::Weight& weight) { return weight.column.has_value(); });
  const pipeline::Layout& stated = dataset.layout;
  const pipeline::Layout& own = algorithm.layout;
  const std::vector<std::size_t> slots = own.first_slots();
  const std::size_t of_a_target = dataset.weights.size() / stated.targets.size();
  const std::size_t lags = of_a_target / stated.inputs.size();
  for (std::size_t edge = 1; edge < (may_change ? edges.size() : 2); ++edge) {
    const std::size_t row = stated.target_row((*fold.rows)[std::min(edges[edge], learned) - 1]);
    const std::size_t first = all.size();
    all.resize(first + stated.targets.size() * slots.back() + 1);
    for (std::size_t i = 0; i < dataset.weights.size(); ++i) {
      const suite::Weight& weight = dataset.weights[i];
      const results::Complex value =
          weight.column ? fold.table->columns[*weight.column].at(row) : weight.value;
      const auto input = std::ranges::find_if(own.inputs, [&](const pipeline::Input& other) {
        return other.is_like(stated.inputs[i % of_a_target / lags]);
      });
      const std::size_t lag = i % lags;
      if (input == own.inputs.end() || lag >= own.embedding) {
        all.back() += std::norm(value);
        continue;
      }
      const std::size_t at = first + i / of_a_target * slots.back() +
                             slots[input - own.inputs.begin()] + lag * own.parts(*input);
      all[at] = value;
      if (own.parts(*input) == 2) all[at + 1] = results::Complex(0, 1) * value;
    }
  }
  return trial::WeightError{edges, std::move(all)};
}

std::optional<results::Scatter> make_scatter(const suite::Dataset& dataset, const Fold& fold) {
  const pipeline::Layout& layout = dataset.layout;
  if (layout.dimension() != 1 || !layout.is_plain() || layout.first_lead > 0) return std::nullopt;
  // The last samples, which are the ones that the final model should fit.
  const std::size_t count =
      std::min<std::size_t>(fold.split.samples - fold.split.first_scored, 500);
  pipeline::Block block;
  pipeline::Input unweighted = layout.inputs[0];
  unweighted.weight = 1;
  fold.view({.inputs = {unweighted},
             .targets = {{layout.targets[0].column}},
             .horizon = layout.horizon,
             .series = layout.series,
             .delay = layout.delay})
      .samples->read(fold.split.samples - count, count, block);
  if (std::ranges::any_of(block.inputs, [](double x) { return std::isnan(x); }))
    return std::nullopt;

  const auto [low, high] = std::ranges::minmax(block.inputs);
  results::Scatter scatter{.inputs = block.inputs, .targets = block.truths};
  for (int i = 0; i <= 200; ++i) scatter.grid.push_back(std::lerp(low, high, i / 200.0));
  return scatter;
}

bool can_be_drawn(const suite::Dataset& dataset, const suite::Algorithm& algorithm) {
  const pipeline::Layout& layout = algorithm.layout;
  return layout.dimension() == 1 && layout.inputs[0].is_like(dataset.layout.inputs[0]) &&
         !layout.is_differenced() && layout.per_series.empty();
}

}  // namespace kafbench::run
