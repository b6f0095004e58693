#include <algorithm>
#include <cmath>
#include <datasets/moments.hpp>
#include <pipeline/samples.hpp>

namespace kafbench::pipeline {
namespace {

double lagged_input(const std::vector<double>& column, std::size_t row, std::size_t lag,
                    bool difference) {
  if (lag > row) return 0;
  const std::size_t at = row - lag;
  return difference ? column[at] - column[at == 0 ? 0 : at - 1] : column[at];
}

// What a differenced target is measured from. The very first target has nothing before it.
std::optional<double> last_known_target(const datasets::Table& table, const Layout& layout,
                                        std::size_t row) {
  if (row + layout.horizon < layout.delay()) return std::nullopt;
  return table.columns[layout.target].values[row + layout.horizon - layout.delay()];
}

bool inputs_are_complete(const datasets::Table& table, const Layout& layout, std::size_t row) {
  for (const std::size_t column : layout.inputs) {
    for (std::size_t lag = 0; lag < layout.embedding; ++lag) {
      if (std::isnan(lagged_input(table.columns[column].values, row, lag, layout.difference))) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

void drop_incomplete(Rows& rows, const datasets::Table& table, const Layout& layout,
                     bool inputs_may_be_missing) {
  const auto has_gaps = [&](std::size_t column) {
    return std::ranges::any_of(table.columns[column].values,
                               [](double value) { return std::isnan(value); });
  };
  const std::size_t truth = layout.truth.value_or(layout.target);
  if (!has_gaps(layout.target) && !has_gaps(truth) && std::ranges::none_of(layout.inputs, has_gaps))
    return;
  std::erase_if(rows, [&](std::size_t row) {
    return std::isnan(table.columns[layout.target].values[row + layout.horizon]) ||
           std::isnan(table.columns[truth].values[row + layout.horizon]) ||
           (layout.difference && std::isnan(last_known_target(table, layout, row).value_or(0))) ||
           (!inputs_may_be_missing && !inputs_are_complete(table, layout, row));
  });
}

Samples::Samples(datasets::SharedTable table, Layout layout, std::shared_ptr<const Rows> rows,
                 std::size_t known)
    : table_(std::move(table)),
      layout_(std::move(layout)),
      rows_(std::move(rows)),
      known_(known),
      standardizers_(layout_.dimension()) {
  if (layout_.standardize || layout_.center_target) fit();
}

void Samples::fit() {
  std::vector<datasets::Moments> inputs(layout_.dimension());
  datasets::Moments targets;
  Block block;
  for (std::size_t n = 0; n < known_; ++n) {
    read(n, 1, block);
    targets.add(block.targets[0]);
    for (std::size_t l = 0; l < inputs.size(); ++l) {
      if (!std::isnan(block.inputs[l])) inputs[l].add(block.inputs[l]);
    }
  }
  if (layout_.center_target) target_mean_ = targets.mean();
  if (!layout_.standardize) return;
  for (std::size_t l = 0; l < inputs.size(); ++l) {
    standardizers_[l] = Standardizer(inputs[l], known_extent(l));
    if (layout_.keeps_learning)
      standardizers_[l].follow(known_, size(), [&](std::size_t n) { return raw_input(n, l); });
  }
}

double Samples::raw_input(std::size_t n, std::size_t index) const {
  return lagged_input(table_->columns[layout_.inputs[index / layout_.embedding]].values,
                      (*rows_)[n], index % layout_.embedding, layout_.difference);
}

Extent Samples::known_extent(std::size_t index) const {
  const std::vector<double>& column =
      table_->columns[layout_.inputs[index / layout_.embedding]].values;
  Extent extent;
  for (std::size_t n = 0; n < known_; ++n)
    extent.add(raw_input(n, index),
               lagged_input(column, (*rows_)[n], index % layout_.embedding, false));
  return extent;
}

void Samples::read(std::size_t first, std::size_t count, Block& block) const {
  block.inputs.resize(count * layout_.dimension());
  for (auto* entries : {&block.targets, &block.offsets, &block.observed, &block.truths})
    entries->resize(count);
  double* input = block.inputs.data();
  for (std::size_t n = 0; n < count; ++n) {
    const std::size_t row = (*rows_)[first + n];
    std::size_t index = 0;
    for (const std::size_t column : layout_.inputs) {
      for (std::size_t lag = 0; lag < layout_.embedding; ++lag) {
        const double value =
            lagged_input(table_->columns[column].values, row, lag, layout_.difference);
        *input++ = layout_.standardize ? standardizers_[index++](first + n, value) : value;
      }
    }
    const double target = table_->columns[layout_.target].values[row + layout_.horizon];
    const auto base = layout_.difference ? last_known_target(*table_, layout_, row) : 0.0;
    block.observed[n] = target;
    block.truths[n] =
        layout_.truth ? table_->columns[*layout_.truth].values[row + layout_.horizon] : target;
    block.offsets[n] = base.value_or(0) + target_mean_;
    block.targets[n] = target - base.value_or(target) - target_mean_;
  }
}

double Samples::target_in_row(std::size_t row) const {
  const std::vector<double>& targets = table_->columns[layout_.target].values;
  if (!layout_.difference) return targets[row] - target_mean_;
  return row < layout_.delay() ? datasets::no_value
                               : targets[row] - targets[row - layout_.delay()] - target_mean_;
}

}  // namespace kafbench::pipeline
