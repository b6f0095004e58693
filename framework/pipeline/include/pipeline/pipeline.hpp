#pragma once

#include <pipeline/layout.hpp>
#include <pipeline/standardizer.hpp>
#include <span>

namespace kafbench::pipeline {

/// All that lies between the rows of a table and what an algorithm sees: a layout, and the
/// statistics of its transforms. A trial runs it over a whole table, as Samples, and a deployed
/// model over rows as they come, as a Feed. So both give the very same numbers.
class Pipeline {
 public:
  Pipeline() = default;
  /// Its statistics come from the samples at these rows alone.
  Pipeline(Layout layout, const datasets::Table& table, std::span<const std::uint32_t> known);

  /// The same, for a table that holds one of its series.
  [[nodiscard]] Pipeline for_one_series() const;

  /// Shows it a sample that comes after the known ones, before that is made. See Standardizer::see.
  void see(const datasets::Table& table, std::size_t row, std::size_t sample);
  /// Whether see() can ever change it.
  [[nodiscard]] bool is_watching() const { return !watched_.empty(); }

  /// Writes layout().dimension() numbers. `sample` counts the samples before this one.
  void make_input(const datasets::Table& table, std::size_t row, std::size_t sample,
                  double* input) const;
  /// One of those, from its raw value.
  [[nodiscard]] double scaled(std::size_t index, std::size_t sample, double value) const;

  struct Target {
    double observed;  ///< in its own units
    double learned;   ///< as an algorithm has it
    double offset;    ///< added to a prediction to undo the transforms
  };
  [[nodiscard]] Target target(const datasets::Table& table, std::size_t row) const;
  /// The target in any row of the table, as an algorithm would learn it. NaN if it is missing.
  [[nodiscard]] double target_in_row(const datasets::Table& table, std::size_t row) const;

  /// Number `index` of a sample's input, before it is standardised.
  [[nodiscard]] double raw_input(const datasets::Table& table, std::size_t row,
                                 std::size_t index) const {
    return layout_.read(table, row, layout_.inputs[index / layout_.embedding],
                        index % layout_.embedding);
  }
  /// How far that moves over some samples.
  [[nodiscard]] Extent extent(const datasets::Table& table, std::span<const std::uint32_t> rows,
                              std::size_t index) const;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Standardizer& standardizer(std::size_t index) const {
    return standardizers_[index];
  }
  [[nodiscard]] double target_mean() const { return target_mean_; }

  /// Whether, once loaded, it can run on a table of so many columns.
  [[nodiscard]] bool is_sound(std::size_t columns) const;
  void serialize(auto& archive) { archive(layout_, standardizers_, watched_, target_mean_); }

 private:
  Layout layout_;
  std::vector<Standardizer> standardizers_;
  std::vector<std::size_t> watched_;
  double target_mean_ = 0;
};

}  // namespace kafbench::pipeline
