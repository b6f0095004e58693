#include "test_sets.hpp"

#include <cstring>
#include <datasets/equations.hpp>

namespace kafbench::run {
namespace {

// Of one trial, unless the suite says how often to test.
constexpr std::size_t most_test_predictions = 2'000'000;
constexpr std::size_t fewest_test_points = 20;

// A table with further versions of its last rows below it. It keeps only the columns in use.
class Stack {
 public:
  Stack(const suite::Dataset& dataset, const Fold& fold, const datasets::Table& first)
      : dataset_(dataset), fold_(fold), rows_(*fold.rows), length_(first.rows()) {
    reach_ = dataset.layout.span() + 2;
    for (const suite::Algorithm& algorithm : dataset.algorithms)
      reach_ = std::max(reach_, algorithm.layout.span() + 2);
    const std::size_t first_test_row = rows_[fold.split.first_scored];
    first_row_ = first_test_row - std::min(first_test_row, reach_);
    table_.columns.resize(first.columns.size());
    for (const std::size_t column : dataset.used_columns()) {
      used_.push_back({column});
      if (first.columns[column].is_complex()) used_.push_back({column, true});
    }
    for (const datasets::Lane lane : used_) table_[lane] = first[lane];
  }

  /// The first row that any test sample reads.
  [[nodiscard]] std::size_t first_row() const { return first_row_; }

  /// Returns where the test set of this version starts among the samples.
  std::size_t add(const datasets::Table& version) {
    const auto values = [&](datasets::Lane lane) {
      const auto swap = dataset_.test_columns.find(lane.column);
      if (swap != dataset_.test_columns.end()) lane.column = swap->second;
      return std::span(version[lane]).subspan(first_row_);
    };
    const bool is_the_first = std::ranges::all_of(used_, [&](datasets::Lane lane) {
      return std::memcmp(values(lane).data(), &table_[lane][first_row_],
                         values(lane).size_bytes()) == 0;
    });
    if (is_the_first) return fold_.split.first_scored;

    // Zeros stand for the rows before the table's first, if a test sample reaches back so far.
    const std::size_t start = table_.rows() + (first_row_ == 0 ? reach_ : 0);
    datasets::check_shape(start + length_, used_.size(),
                          dataset_.label + ": the test sets of all steps");
    for (const datasets::Lane lane : used_) {
      std::vector<double>& stacked = table_[lane];
      stacked.resize(start);
      std::ranges::copy(values(lane), std::back_inserter(stacked));
    }
    const std::size_t first = rows_.size();
    for (std::size_t n = fold_.split.first_scored; n < fold_.split.samples; ++n)
      rows_.push_back(static_cast<std::uint32_t>(rows_[n] - first_row_ + start));
    return first;
  }

  std::pair<datasets::Table, pipeline::Rows> take() && {
    return {std::move(table_), std::move(rows_)};
  }

 private:
  const suite::Dataset& dataset_;
  const Fold& fold_;
  std::vector<datasets::Lane> used_;
  datasets::Table table_;
  pipeline::Rows rows_;
  std::size_t length_;
  std::size_t reach_ = 0;
  std::size_t first_row_ = 0;
};

}  // namespace

std::vector<std::size_t> test_steps(const suite::Suite& suite, const suite::Dataset& dataset,
                                    const std::vector<std::size_t>& changes) {
  if (suite.protocol.kind == results::ProtocolKind::online) return {};
  const std::size_t last = dataset.known(dataset.unscored);
  const std::size_t affordable = std::max(
      most_test_predictions / (dataset.rows->size() - dataset.unscored), fewest_test_points);
  const std::size_t stride =
      suite.protocol.test_every.value_or((last - 1) / std::min(affordable, suite.curve_points) + 1);
  std::set<std::size_t> steps{last};
  for (std::size_t step = 0; step < last; step += stride) steps.insert(step);
  // The error falls fastest at the start.
  for (std::size_t step = 1; step < stride && !suite.protocol.test_every; step *= 2)
    steps.insert(step);
  for (const std::size_t change : changes) steps.insert({change - 1, change});
  for (const results::Assertion& claim : dataset.claims) {
    if (claim.on_test_curve && claim.samples) steps.insert(claim.samples->first);
  }
  return {steps.begin(), steps.upper_bound(last)};
}

TestSets::TestSets(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
                   const std::vector<std::size_t>& steps)
    : table_(dataset.for_testing(fold.table)), rows_(fold.rows) {
  for (const std::size_t step : steps) points_.push_back({step, fold.split.first_scored});
  // Shuffled samples have no system in force, and a test set of its own stays as it is.
  if (dataset.source.system && !dataset.test_set && !steps.empty() &&
      suite.protocol.kind == results::ProtocolKind::holdout)
    follow_system(dataset, fold);
  if (table_ != fold.table) check_complete(dataset, *table_, *rows_, "the test set");
}

void TestSets::follow_system(const suite::Dataset& dataset, const Fold& fold) {
  // The system in force for the model that has learned k samples is that of its next sample.
  std::vector<std::size_t> moments;
  for (const trial::TestCurve::Point& point : points_)
    moments.push_back(dataset.layout.last_row((*fold.rows)[point.learned]));
  Stack stack(dataset, fold, *table_);
  std::size_t next = 0;
  dataset.source.system->replay(
      *fold.table, fold.data_seed, stack.first_row(), moments, dataset.held,
      [&](const datasets::Table* version) {
        points_[next].first = version != nullptr ? stack.add(*version) : points_[next - 1].first;
        ++next;
      });
  auto [table, rows] = std::move(stack).take();
  system_changes_ = rows.size() > rows_->size();
  if (!system_changes_) return;
  table_ = std::make_shared<const datasets::Table>(std::move(table));
  rows_ = std::make_shared<const pipeline::Rows>(std::move(rows));
}

void TestSets::equip(trial::Trial& trial) const {
  if (table_ != trial.samples->table())
    trial.test_samples =
        std::make_shared<const pipeline::Samples>(trial.samples->on(table_, rows_));
}

trial::TestCurve TestSets::curve_for(const trial::Trial& trial) const {
  // See note_own_past() in the suite's test_curve.cpp.
  if (const host::Offers offers = trial.plugin->offers(); offers.advance && !offers.state)
    return {};
  // A baseline that follows the targets has no one model to try on another system.
  return trial.role == host::Role::follower && system_changes_ ? trial::TestCurve{}
                                                               : trial::TestCurve{points_};
}

}  // namespace kafbench::run
