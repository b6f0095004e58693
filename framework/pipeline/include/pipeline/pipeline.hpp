#pragma once

#include <pipeline/layout.hpp>
#include <pipeline/lines.hpp>
#include <pipeline/standardizer.hpp>
#include <span>

namespace kafbench::pipeline {

/// All that lies between the rows of a table and what an algorithm sees: a layout, and the
/// statistics of its transforms. A trial runs it over a whole table, as Samples, and a deployed
/// model over rows as they come, as a Feed. So both give the very same numbers.
class Pipeline {
 public:
  /// What a saved model keeps.
  struct State {
    Layout layout;
    std::vector<Standardizer::State> standardizers;
    std::vector<double> centers;  ///< for each output
  };

  Pipeline() = default;
  explicit Pipeline(const State& state);
  [[nodiscard]] State state() const;
  /// Its statistics come from the samples at these rows alone.
  Pipeline(Layout layout, const datasets::Table& table, std::span<const std::uint32_t> known);

  /// The same, for a table that holds one of its series.
  [[nodiscard]] Pipeline for_one_series() const;
  /// The same, with only the first value of each input vector.
  [[nodiscard]] Pipeline with_first_input() const;

  /// The raw inputs of a sample by which its scaling may change.
  void read_watched(const datasets::Table& table, std::size_t row,
                    std::vector<double>& values) const;
  /// Shows it those of each sample in turn. See Standardizer::see.
  void see(std::size_t sample, std::span<const double> watched);
  /// Whether see() can ever change it.
  [[nodiscard]] bool is_watching() const { return !watched_.empty(); }
  /// Whether it could be changed by any of these samples.
  [[nodiscard]] bool may_change(const datasets::Table& table,
                                std::span<const std::uint32_t> rows) const;

  /// Writes layout().dimension() numbers. The first `seen` samples may have changed their scaling.
  void make_input(const datasets::Table& table, std::size_t row, std::size_t seen,
                  double* input) const;
  /// The same for `count` consecutive rows that end at `last`, one input after another, and far
  /// sooner where the lags are many. Returns false if it cannot, as where their scaling changes.
  /// `room` is to work in.
  bool make_inputs(const datasets::Table& table, std::size_t last, std::size_t count,
                   std::vector<double>& room, double* inputs) const;
  /// Whether an algorithm's input is a delay line even after the transforms.
  [[nodiscard]] bool is_on_line() const;
  /// Then this is the signal whose lags are the inputs of those rows, latest first.
  void make_line(const datasets::Table& table, std::size_t last, std::size_t count,
                 std::vector<double>& signal) const;
  /// One number of an input, from its raw value.
  [[nodiscard]] double scaled(std::size_t index, std::size_t seen, double value) const;

  struct Aim {
    double learned;  ///< as an algorithm has it
    double offset;   ///< added to a prediction to undo the transforms
  };
  /// One number of a sample's targets.
  [[nodiscard]] Aim target(const datasets::Table& table, std::size_t row, std::size_t output) const;
  /// That number in any row of the table, as an algorithm would learn it. NaN if it is missing.
  [[nodiscard]] double target_in_row(const datasets::Table& table, std::size_t row,
                                     std::size_t output) const;

  /// Number `index` of a sample's input, before it is standardised.
  [[nodiscard]] double raw_input(const datasets::Table& table, std::size_t row,
                                 std::size_t index) const {
    return layout_.read(table, row, input_of(index), slots_[index].back,
                        slots_[index].is_imaginary);
  }
  /// How far that moves over some samples.
  [[nodiscard]] Extent extent(const datasets::Table& table, std::span<const std::uint32_t> rows,
                              std::size_t index) const;

  [[nodiscard]] std::size_t watched_inputs() const { return watched_.size(); }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Standardizer& standardizer(std::size_t index) const {
    return standardizers_[index];
  }
  [[nodiscard]] const std::vector<double>& centers() const { return centers_; }
  // As the layout gives them.
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }
  [[nodiscard]] const Input& input_of(std::size_t slot) const {
    return layout_.inputs[slots_[slot].input];
  }

  /// Whether, once loaded, it can run on a table of so many columns.
  [[nodiscard]] bool is_sound(std::size_t columns) const;

 private:
  [[nodiscard]] double find_center(const datasets::Table& table,
                                   std::span<const std::uint32_t> known, std::size_t output) const;
  void standardize(const datasets::Table& table, std::span<const std::uint32_t> known);
  void share_scaling();
  void find_lines();
  void read_signal(const datasets::Table& table, const Line& line, std::size_t last,
                   std::size_t count, std::vector<double>& signal) const;
  [[nodiscard]] bool scales_plainly(const Line& line, std::span<const double> signal) const;

  Layout layout_;
  std::vector<Slot> slots_;
  std::vector<Output> outputs_;
  std::vector<Standardizer> standardizers_;
  std::vector<std::size_t> watched_;
  std::vector<double> centers_;
  std::vector<Line> lines_;
  std::vector<double> means_;  // as the standardizers have them
  std::vector<double> spreads_;
};

}  // namespace kafbench::pipeline
