#pragma once

#include <datasets/source.hpp>
#include <pipeline/pipeline.hpp>
#include <pipeline/prepared.hpp>

namespace kafbench::pipeline {

/// Consecutive samples. All but the inputs have a number for each of Layout::outputs().
struct Block {
  std::vector<double> inputs;    ///< one sample after another
  std::vector<double> targets;   ///< transformed, as the algorithm learns them
  std::vector<double> factors;   ///< a prediction is multiplied by this,
  std::vector<double> offsets;   ///< and this is added, to undo the transforms
  std::vector<double> observed;  ///< the targets in their own units
  std::vector<double> truths;    ///< the same, unless the layout has a truth
  std::vector<double> room;      ///< to work in
};

/// For each sample of a run, and then for its end, how many of the samples have a target that is
/// known by then. Those are always the first ones. Null stands for the usual case, in which all the
/// earlier ones have. schedule::Timetable works it out. With a range of leads, the counts for the
/// longest are followed by as many for each shorter one, down to the first.
using Arrivals = std::shared_ptr<const std::vector<std::uint32_t>>;

inline std::size_t known_before(const Arrivals& arrivals, std::size_t sample) {
  return arrivals ? (*arrivals)[sample] : sample;
}

/// Those of one of so many leads. `index` is 0 for the longest.
Arrivals arrivals_at(const Arrivals& arrivals, std::size_t index, std::size_t leads);

/// The reverse, for so many samples.
Arrivals join_arrivals(std::span<const Arrivals> of_leads, std::size_t samples);

/// The samples of one run, as one algorithm sees them. They are made a block at a time, so lags
/// take no memory.
class Samples {
 public:
  /// Statistics are taken from the first `known` samples alone.
  Samples(datasets::SharedTable table, Layout layout, std::shared_ptr<const Rows> rows,
          std::size_t known, Arrivals arrivals = nullptr);

  /// Some rows of another table, with the transforms of this one.
  [[nodiscard]] Samples on(datasets::SharedTable table, std::shared_ptr<const Rows> rows) const;
  /// The same samples with only their first input, which are quick to read however long a filter
  /// is.
  [[nodiscard]] Samples with_first_input() const;

  /// With a range of leads, the samples at each, from the first. They have the same targets. This
  /// one is then that of the longest too.
  [[nodiscard]] const std::vector<std::shared_ptr<const Samples>>& leads() const { return leads_; }

  /// It has seen all the samples.
  [[nodiscard]] const Pipeline& pipeline() const { return pipeline_; }
  [[nodiscard]] const Layout& layout() const { return pipeline_.layout(); }
  [[nodiscard]] const datasets::SharedTable& table() const { return table_; }
  /// The same, as its inputs and targets are read.
  [[nodiscard]] const Prepared& prepared() const { return prepared_; }
  [[nodiscard]] const std::vector<SeriesStart>& starts() const { return starts_; }
  [[nodiscard]] const std::shared_ptr<const Rows>& rows() const { return rows_; }
  [[nodiscard]] const Arrivals& arrivals() const { return arrivals_; }
  [[nodiscard]] std::size_t known() const { return known_; }
  /// The rows of those that are learned.
  [[nodiscard]] std::span<const std::uint32_t> known_rows() const {
    return is_withheld_.empty() ? std::span(*rows_).first(known_) : std::span(known_rows_);
  }
  /// Whether sample n is predicted but never learned, since it has a stand-in or its series has no
  /// unit yet.
  [[nodiscard]] bool is_withheld(std::size_t n) const {
    return !is_withheld_.empty() && is_withheld_[n];
  }
  [[nodiscard]] bool withholds_any() const { return !is_withheld_.empty(); }
  /// An output in any row, as a baseline would learn it. NaN if it is missing or rests on a
  /// stand-in.
  [[nodiscard]] double target_in_row(std::size_t row, std::size_t output) const;
  [[nodiscard]] std::size_t size() const { return rows_->size(); }

  void read(std::size_t first, std::size_t count, Block& block) const;
  /// How many of these samples, from the first, have inputs that are the lags of one signal.
  [[nodiscard]] std::size_t count_on_line(std::size_t first, std::size_t count) const;
  /// As read(), for such samples, but the block has that signal in place of its inputs.
  void read_line(std::size_t first, std::size_t count, Block& block) const;

  /// Input number `index` of sample n, before it is standardised.
  [[nodiscard]] double raw_input(std::size_t n, std::size_t index) const {
    return pipeline_.raw_input(*prepared_.table, (*rows_)[n], index);
  }
  /// How far that input moves over the known samples.
  [[nodiscard]] Extent known_extent(std::size_t index) const {
    return pipeline_.extent(*prepared_.table, known_rows(), index);
  }

  /// The table's row that holds the target of sample n.
  [[nodiscard]] std::size_t target_row(std::size_t n) const {
    return layout().target_row((*rows_)[n]);
  }
  [[nodiscard]] const Standardizer& standardizer(std::size_t index) const {
    return pipeline_.standardizer(index);
  }
  /// How much of the raw input is 1 to an algorithm. It is 0 for one that is held at 0.
  [[nodiscard]] double unit_of_input(std::size_t index) const {
    return standardizer(index).spread() / pipeline_.input_of(index).weight;
  }
  [[nodiscard]] std::size_t dimension() const { return pipeline_.slots().size(); }
  [[nodiscard]] std::size_t outputs() const { return pipeline_.outputs().size(); }

 private:
  friend class FreeRun;

  void prepare_table(const Layout& layout);
  void mark_withheld(const Layout& layout);
  void fit(Layout layout);
  [[nodiscard]] Samples for_lead(std::ptrdiff_t lead) const;
  void read_inputs(std::size_t first, std::size_t count, Block& block) const;
  void read_targets(std::size_t first, std::size_t count, Block& block) const;
  void restore_unit(std::size_t row, SeriesUnit::Sample sample) const;
  void forget_training(std::size_t row, std::size_t output, double& factor, double& offset) const;

  datasets::SharedTable table_;
  std::shared_ptr<const Rows> rows_;
  Arrivals arrivals_;
  std::size_t known_;
  std::vector<SeriesStart> starts_;
  Prepared prepared_;
  std::vector<bool> is_withheld_;  // empty if none is
  Rows known_rows_;                // the same
  Pipeline pipeline_;
  std::vector<std::shared_ptr<const Samples>> leads_;
  bool hides_targets_ = false;  // the prepared table lacks some that the other has
};

}  // namespace kafbench::pipeline
