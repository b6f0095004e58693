// Which cells of a table make a sample.
#pragma once

#include <algorithm>
#include <cstdint>
#include <datasets/table.hpp>
#include <optional>
#include <pipeline/input.hpp>
#include <span>

namespace kafbench::pipeline {

/// One column that is predicted.
struct Target {
  std::size_t column = 0;
  /// A column that predictions are scored against in its place. It is never learned.
  std::optional<std::size_t> truth;
  bool is_complex = false;  ///< as either of those is

  [[nodiscard]] std::size_t scored() const { return truth.value_or(column); }

  bool operator==(const Target&) const = default;
  void serialize(auto& archive) { archive(column, truth, is_complex); }
};

/// Where one number of a sample's input comes from.
struct Slot {
  std::size_t input = 0;
  std::size_t back = 0;  ///< its place in the embedding
  bool is_imaginary = false;
};

/// The same for one number of its targets, and so of a prediction.
struct Output {
  std::size_t target = 0;
  datasets::Lane lane;
};

/// What is learned as a change. The target's is its change since the last target that is known, and
/// an input's since the row before. A change at the first row is 0. Saved models of format 2 keep
/// these numbers.
enum class Difference { none, all, target };

/// What is taken off the target. Under impulsive noise one outlier can carry the mean far away.
enum class Center { none, mean, median };

/// When a later sample may change the scaling of an input; see Standardizer::see.
enum class Rescaling {
  never,         ///< the model is frozen
  at_once,       ///< for the next sample of one series
  once_learned,  ///< as in a group, where one series' inputs are no sooner known to another
};

/// Cells that a sample reads: those of a column, so many rows before its target.
struct Cells {
  std::size_t column = 0;
  std::size_t nearest = 0;
  std::size_t furthest = 0;

  auto operator<=>(const Cells&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Has lags of about a day or more follow the local clock. In the week after the clocks change,
/// nine o'clock last Monday is 167 or 169 hours ago, and it is that row which says what to expect.
struct LocalLags {
  std::size_t time_column = 0;  ///< the local time is in the next
  double step = 1;              ///< in seconds

  [[nodiscard]] bool moves(std::size_t distance) const {
    return static_cast<double>(distance) * step >= 20 * 3600;
  }
  /// The rows in an hour, by which a lag moves at most.
  [[nodiscard]] std::size_t most_rows() const { return static_cast<std::size_t>(3600 / step); }

  bool operator==(const LocalLags&) const = default;
  void serialize(auto& archive) { archive(time_column, step); }
};

/// The least and the greatest that a value may be.
struct Bounds {
  double low = -HUGE_VAL;
  double high = HUGE_VAL;

  [[nodiscard]] bool is_open() const { return *this == Bounds(); }

  /// What is not finite stays so, since it shows that a model has diverged.
  [[nodiscard]] double hold(double value) const {
    return std::isfinite(value) ? std::clamp(value, low, high) : value;
  }

  bool operator==(const Bounds&) const = default;

  void serialize(auto& archive) { archive(low, high); }
};

/// How the sample at row n is made. Each input is taken at rows n, n − 1, … n − embedding + 1,
/// where rows before the first are 0. The target is row n + horizon of its column. An equaliser's
/// horizon is negative: it recovers a symbol that was sent before its newest input.
///
/// Several series take turns in the table, a row each. Every count of rows here is within one
/// series, so with three series "one row before" is three rows up. That says nothing of time: the
/// rows of two series may stand side by side, and be far apart.
///
/// A sample is made of doubles. A complex value takes two, the real part first.
struct Layout {
  std::vector<Input> inputs;
  std::vector<Target> targets = {Target()};
  std::size_t embedding = 1;
  std::ptrdiff_t horizon = 0;

  Difference difference = Difference::none;
  bool standardize = false;  ///< each input to mean 0 and variance 1
  Center center = Center::none;
  Rescaling rescaling = Rescaling::never;
  std::size_t series = 1;
  bool skips_outliers = false;  ///< see wild.hpp
  /// The columns that each series has in a unit of its own, the targets first; see series_unit.hpp.
  std::vector<std::size_t> per_series;
  std::optional<LocalLags> local_lags;
  /// If not 0, the rows from here on are a test set of their own; see stacking.hpp. They start as
  /// the table does, with nothing before them.
  std::size_t test_start = 0;
  /// If not 0, it is for a baseline that repeats the target of so many rows before. In such a test
  /// set, it must not answer from the training rows.
  std::size_t repeated_period = 0;
  /// It is for an algorithm that takes complex values itself, so the real ones get an imaginary
  /// part of 0.
  bool is_complex = false;
  /// It is a delay line, and must stay one: all its lags get one mean and one deviation.
  bool shares_scaling = false;
  /// The target of row n is first known when that of row n + delay is predicted. 0 stands for the
  /// horizon, or at least 1.
  std::size_t delay = 0;
  /// If not 0, every lead from this one to the horizon is predicted, each for the same targets.
  std::size_t first_lead = 0;
  /// If not 0, a test is a free run from so many targets; see free_run.hpp. A lag from before the
  /// first row then repeats that row.
  std::size_t given = 0;
  Bounds bounds;  ///< of the predictions
  /// Some inputs are read before the targets of earlier rows are known, so no target may sway which
  /// of their values are taken for wild.
  bool screens_apart = false;

  /// The horizons that it predicts at, rising.
  [[nodiscard]] std::vector<std::ptrdiff_t> leads() const;

  /// The same at one of those.
  [[nodiscard]] Layout at_lead(std::ptrdiff_t lead) const;

  [[nodiscard]] Layout at_first_lead() const {
    return at_lead(first_lead > 0 ? static_cast<std::ptrdiff_t>(first_lead) : horizon);
  }

  /// Only its targets, and when they are known.
  [[nodiscard]] Layout bare() const {
    return {.targets = targets, .horizon = horizon, .series = series, .delay = delay};
  }

  /// How many rows before the target an input's newest cell is.
  [[nodiscard]] std::ptrdiff_t distance(const Input& input) const {
    const auto lag = static_cast<std::ptrdiff_t>(input.lag);
    if (input.counts_from_target || input.is_calendar()) return lag;
    const bool waits = input.is_held && (is_target(input.column) || is_truth(input.column));
    return lag + (waits ? std::max(horizon, static_cast<std::ptrdiff_t>(steps_ahead())) : horizon);
  }

  /// How many rows before n it reads.
  [[nodiscard]] std::size_t reach(const Input& input) const;

  /// Whether screens_apart should be set.
  [[nodiscard]] bool reads_ahead_of_targets() const;

  /// The first row that may be read together with this one.
  [[nodiscard]] std::size_t start_of(std::size_t row) const {
    return row >= test_start ? test_start : 0;
  }
  /// Whether a known target can lie before the one in this row.
  [[nodiscard]] bool has_past(std::size_t row) const { return row >= start_of(row) + rows_ahead(); }
  /// The numbers in each value of an input or a target.
  [[nodiscard]] std::size_t parts(const auto& term) const {
    return is_complex || term.is_complex ? 2 : 1;
  }
  [[nodiscard]] std::vector<Slot> slots() const;
  [[nodiscard]] std::vector<Output> outputs() const;
  /// How many slots there are.
  [[nodiscard]] std::size_t dimension() const;
  /// The first slot of each input, and then the dimension.
  [[nodiscard]] std::vector<std::size_t> first_slots() const;

  [[nodiscard]] std::vector<std::size_t> target_columns() const;
  [[nodiscard]] bool has_complex_input() const;
  [[nodiscard]] bool has_complex_target() const;
  [[nodiscard]] bool has_complex_values() const {
    return has_complex_target() || has_complex_input();
  }
  /// Whether it has one real target, and real inputs.
  [[nodiscard]] bool is_plain() const { return targets.size() == 1 && !has_complex_values(); }
  /// Whether an input is simply a signal, so that its lags are that signal in earlier rows. One of
  /// the calendar is not, nor one that is held, counts from the target or follows the local clock.
  [[nodiscard]] bool is_signal(const Input& input) const;
  [[nodiscard]] bool follows_clock(const Input& input) const {
    return local_lags && !input.is_calendar() && !input.is_held &&
           local_lags->moves(distance(input));
  }

  /// Whether its inputs are the consecutive lags of one signal, latest first: one input with an
  /// embedding, or a list such as x, x[n-1] and x[n-2].
  [[nodiscard]] bool is_delay_line() const;
  [[nodiscard]] bool has_truth() const;
  [[nodiscard]] bool is_target(std::size_t column) const;
  [[nodiscard]] bool is_truth(std::size_t column) const;
  /// Whether this row has all of them. One that lacks any is neither learned nor scored.
  [[nodiscard]] bool has_targets(const datasets::Table& table, std::size_t row) const;

  /// The column of each input.
  [[nodiscard]] std::vector<std::size_t> columns() const;
  /// The targets, and then those that inputs read as numbers.
  [[nodiscard]] std::vector<std::size_t> measured_columns() const;
  /// The same, with those that are read as labels.
  [[nodiscard]] std::vector<std::size_t> screened_columns() const;
  /// Each of some columns that it reads, and after a complex one its imaginary lane.
  [[nodiscard]] std::vector<datasets::Lane> lanes_of(std::span<const std::size_t> columns) const;
  /// How many of the screened columns' lanes are the targets'.
  [[nodiscard]] std::size_t target_lanes() const;
  [[nodiscard]] bool is_differenced() const { return difference != Difference::none; }
  [[nodiscard]] bool target_is_input() const;
  /// Whether earlier targets reach an algorithm without its learning them.
  [[nodiscard]] bool shows_past_targets() const { return is_differenced() || target_is_input(); }
  bool operator==(const Layout&) const = default;

  /// How many rows of its series must come before a sample.
  [[nodiscard]] std::size_t reach() const;
  /// The same, and the rows from there to the target: the widest distance that a sample spans.
  [[nodiscard]] std::size_t span() const;
  [[nodiscard]] std::size_t target_row(std::size_t row) const { return row + horizon * series; }
  /// The last row that the sample at `row` reads.
  [[nodiscard]] std::size_t last_row(std::size_t row) const {
    return horizon > 0 ? target_row(row) : row;
  }
  /// How many rows of its own series a target lies after the last one that is known.
  [[nodiscard]] std::size_t steps_ahead() const {
    return delay > 0 ? delay : std::max<std::ptrdiff_t>(horizon, 1);
  }
  /// The same in rows of the table.
  [[nodiscard]] std::size_t rows_ahead() const { return steps_ahead() * series; }

  /// An input of the sample at `row`, from `back` rows earlier, and before it is standardised.
  [[nodiscard]] double read(const datasets::Table& table, std::size_t row, const Input& input,
                            std::size_t back = 0, bool is_imaginary = false) const;
  /// The same for `count` values of it, from `back` = 0 on. A complex value takes two numbers.
  void read_lags(const datasets::Table& table, std::size_t row, const Input& input,
                 std::size_t count, double* numbers) const;
  /// The same for all the slots of that sample.
  void read_all(const datasets::Table& table, std::size_t row, double* numbers) const;

  /// What the target of that sample is measured from: 0, or for a difference the last known target.
  /// The very first target has nothing before it.
  [[nodiscard]] std::optional<double> base(const datasets::Table& table, std::size_t row,
                                           datasets::Lane target) const;
  [[nodiscard]] bool has_inputs(const datasets::Table& table, std::size_t row) const;
  /// What drop_incomplete() asks of a sample beside its target. The horizon must not be negative.
  /// A lag that moves with the local clock has no fixed cells, and is left to has_inputs().
  [[nodiscard]] std::vector<Cells> needs(bool inputs_may_be_missing) const;
  /// All that a sample may read, its target included.
  [[nodiscard]] std::vector<Cells> cells() const;
};

/// The rows of a table that samples are made at, in the order of a run.
using Rows = std::vector<std::uint32_t>;

/// For a layout with a range of leads, the rows whose samples have the same targets at this lead.
Rows rows_at_lead(Rows rows, const Layout& layout, std::ptrdiff_t lead);

/// Those from `first` on whose target is in the table.
Rows rows_from(std::size_t first, const datasets::Table& table, const Layout& layout);

/// Removes the rows whose sample needs a missing value, so no lag spans a gap.
void drop_incomplete(Rows& rows, const datasets::Table& table, const Layout& layout,
                     bool inputs_may_be_missing);

// For cereal. The structured binding stops the build if it gains a field that is not listed.
void serialize(auto& archive, Layout& layout) {
  auto& [inputs, targets, embedding, horizon, difference, standardize, center, rescaling, series,
         skips_outliers, per_series, local_lags, test_start, repeated_period, is_complex,
         shares_scaling, delay, first_lead, given, bounds, screens_apart] = layout;
  archive(inputs, targets, embedding, horizon, difference, standardize, center, rescaling, series,
          skips_outliers, per_series, local_lags, test_start, repeated_period, is_complex,
          shares_scaling, delay, first_lead, given, bounds, screens_apart);
}

}  // namespace kafbench::pipeline
