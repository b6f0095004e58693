// From a table to what an algorithm is given: lags and transforms.
#pragma once

#include <algorithm>
#include <cmath>
#include <datasets/source.hpp>
#include <optional>
#include <pipeline/standardizer.hpp>
#include <span>

namespace kafbench::pipeline {

/// How the sample at row n is made. Its inputs are rows n, n − 1, … n − embedding + 1 of each input
/// column, where rows before the first are 0. Its target is row n + horizon of the target column.
/// An equaliser's horizon is negative: it recovers a symbol that was sent before its newest input.
struct Layout {
  std::vector<std::size_t> inputs;
  std::size_t target = 0;
  std::size_t embedding = 1;
  std::ptrdiff_t horizon = 0;

  /// Inputs become their change since the row before, and the target its change since the last
  /// target that is known. A change at the first row is 0.
  bool difference = false;
  bool standardize = false;     ///< each input to mean 0 and variance 1
  bool center_target = false;   ///< the target to mean 0
  bool keeps_learning = false;  ///< the model is never frozen; see Standardizer::follow
  /// A column that predictions are scored against in place of the target. It is never learned.
  std::optional<std::size_t> truth;

  [[nodiscard]] std::size_t dimension() const { return inputs.size() * embedding; }
  [[nodiscard]] bool target_is_input() const { return std::ranges::count(inputs, target) > 0; }
  /// Whether earlier targets reach an algorithm without its learning them.
  [[nodiscard]] bool shows_past_targets() const { return difference || target_is_input(); }
  bool operator==(const Layout&) const = default;

  /// The last row that the sample at `row` reads.
  [[nodiscard]] std::size_t last_row(std::size_t row) const {
    return horizon > 0 ? row + horizon : row;
  }
  /// How many samples later a target becomes known.
  [[nodiscard]] std::size_t delay() const { return horizon > 1 ? horizon : 1; }
};

/// The rows of a table that samples are made at, in the order of a run.
using Rows = std::vector<std::uint32_t>;

/// Removes the rows whose sample needs a missing value, so no lag spans a gap.
void drop_incomplete(Rows& rows, const datasets::Table& table, const Layout& layout,
                     bool inputs_may_be_missing);

/// Consecutive samples.
struct Block {
  std::vector<double> inputs;    ///< one sample after another
  std::vector<double> targets;   ///< transformed, as the algorithm learns them
  std::vector<double> offsets;   ///< added to a prediction to undo the transforms
  std::vector<double> observed;  ///< the targets in their own units
  std::vector<double> truths;    ///< the same, unless the layout has a truth
};

/// The samples of one run, as one algorithm sees them. They are made a block at a time, so lags
/// take no memory.
class Samples {
 public:
  /// Statistics are taken from the first `known` samples alone.
  Samples(datasets::SharedTable table, Layout layout, std::shared_ptr<const Rows> rows,
          std::size_t known);

  /// Some rows of another table, with the transforms of this one.
  [[nodiscard]] Samples on(datasets::SharedTable table, std::shared_ptr<const Rows> rows) const {
    Samples other = *this;
    other.table_ = std::move(table);
    other.rows_ = std::move(rows);
    return other;
  }

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const datasets::SharedTable& table() const { return table_; }
  [[nodiscard]] const std::shared_ptr<const Rows>& rows() const { return rows_; }
  [[nodiscard]] std::size_t known() const { return known_; }
  [[nodiscard]] std::size_t size() const { return rows_->size(); }

  void read(std::size_t first, std::size_t count, Block& block) const;

  /// Input number `index` of sample n, before it is standardised.
  [[nodiscard]] double raw_input(std::size_t n, std::size_t index) const;
  /// How far that input moves over the known samples.
  [[nodiscard]] Extent known_extent(std::size_t index) const;

  /// The table's row that holds the target of sample n.
  [[nodiscard]] std::size_t target_row(std::size_t n) const {
    return (*rows_)[n] + layout_.horizon;
  }
  /// The target in any row of the table, as an algorithm would learn it. NaN if it is missing.
  [[nodiscard]] double target_in_row(std::size_t row) const;

  [[nodiscard]] const Standardizer& standardizer(std::size_t index) const {
    return standardizers_[index];
  }
  [[nodiscard]] double target_mean() const { return target_mean_; }

 private:
  void fit();

  datasets::SharedTable table_;
  Layout layout_;
  std::shared_ptr<const Rows> rows_;
  std::size_t known_;
  std::vector<Standardizer> standardizers_;
  double target_mean_ = 0;
};

}  // namespace kafbench::pipeline
