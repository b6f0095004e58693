#pragma once

#include <datasets/record_parser.hpp>
#include <map>
#include <pipeline/intake.hpp>
#include <pipeline/samples.hpp>
#include <pipeline/stand_ins.hpp>
#include <pipeline/timeline.hpp>

namespace kafbench::pipeline {

/// A pipeline that runs a row at a time, and keeps of each series only the rows that its lags
/// reach. It makes samples; when they are learned is the schedule's matter.
///
/// Each row gives the sample whose target is in that row, so it is made from that row and earlier
/// ones. Rows that lack a target ask for a forecast, and a later row may take their place. Until
/// one does, any other targets that they have serve as lags.
class Feed {
 public:
  /// Which rows make a sample.
  struct Rules {
    std::size_t first_position = 0;  ///< in its series, of the newest input of a sample
    bool inputs_may_be_missing = false;
    /// A run leaves a sample out if any of its algorithms lacks a cell, so this model must not
    /// learn that sample either.
    std::vector<Cells> needs;
    /// Of a stand-in, for each output; see free_run.hpp. If empty, they follow the targets so far.
    std::vector<Bounds> limits;
  };

  /// What a saved model keeps.
  struct State {
    struct Series {
      std::vector<double> key;    ///< its value in each column of the group
      std::size_t forgotten = 0;  ///< rows before the recent ones
      /// Those, for each column of the file, for the time, and for any local time. Empty where it
      /// is not read.
      std::vector<std::vector<double>> recent;
      Intake intake;  ///< older models have none
      /// Beside `recent`, and empty for a real column. It is empty itself if all of them are real.
      std::vector<std::vector<double>> imaginary;
      std::vector<std::vector<std::uint32_t>> ages;  ///< the same, for a column that is held
      std::vector<StandIns::Guess> guesses;
      std::size_t start = 0;  ///< the position at which its record starts
    };

    datasets::RecordFormat format;
    Ordering ordering;
    Pipeline::State pipeline;
    Rules rules;
    std::vector<Series> series;
  };

  /// It starts before the first row of the samples' table. Of the needs it keeps those in the
  /// columns that it reads.
  Feed(const Samples& samples, const Timeline& timeline, const std::vector<std::string>& missing,
       Rules rules);

  /// Throws std::invalid_argument if its parts do not fit together.
  explicit Feed(const State& state);
  [[nodiscard]] State state() const;

  /// Whoever reads its rows may have met new labels.
  void set_format(datasets::RecordFormat format) { format_ = std::move(format); }
  [[nodiscard]] const datasets::RecordFormat& format() const { return format_; }
  [[nodiscard]] const Ordering& ordering() const { return ordering_; }
  [[nodiscard]] Pipeline& pipeline() { return pipeline_; }
  [[nodiscard]] const Layout& layout() const { return pipeline_.layout(); }
  /// The columns of a row that it reads.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
  [[nodiscard]] std::vector<std::size_t> target_columns() const {
    return layout().target_columns();
  }
  /// Those that the inputs take from the very row that is predicted, rising.
  [[nodiscard]] std::vector<std::size_t> own_inputs() const;
  /// Those that a forecast cannot know yet, and does without. None at horizon 0.
  [[nodiscard]] std::vector<std::size_t> past_inputs() const;
  /// Whether a sample without stand-ins shows that the row which it is made from has happened.
  [[nodiscard]] bool needs_newest_row() const;

  [[nodiscard]] std::size_t series() const { return series_.size(); }
  /// See series_name().
  [[nodiscard]] std::string name_of(std::size_t series) const;
  [[nodiscard]] std::size_t forgotten(std::size_t series) const {
    return series_[series].forgotten;
  }

  // A `row` is as a RecordParser gives it. It has a value for each column of the file, then the
  // zone of its time, and then, if a column that it reads is complex, an imaginary part for each.

  /// One in which every value is missing.
  [[nodiscard]] std::vector<double> blank_row() const;
  /// Where a row has this part of a cell.
  [[nodiscard]] std::size_t place_of(datasets::Lane lane) const {
    return lane.column + (lane.is_imaginary ? time_column() + 1 : 0);
  }
  /// Whether it has all of them.
  [[nodiscard]] bool has_targets(std::span<const double> row) const;
  /// Whether it has a target, and beside that only its time and its series.
  [[nodiscard]] bool has_only_targets(std::span<const double> row) const;
  /// Fills its blanks from another.
  void complete(std::span<double> row, std::span<const double> other) const;
  /// A number for each output.
  void read_targets(std::span<const double> row, std::vector<double>& targets) const;
  /// 0 if the file has no time, and NaN if this row lacks it.
  [[nodiscard]] double time_of(std::span<const double> row) const;
  /// Whether its series has a label that format() lacks.
  [[nodiscard]] bool has_new_key(std::span<const double> row) const;
  /// Empty if the row lacks its series. Throws DataError for too many series.
  std::optional<std::size_t> series_of(std::span<const double> row);

  struct Room {
    bool is_free;      ///< no row with its targets is at that step or later
    double last_time;  ///< of the latest row that would stay; NaN if there is none
  };
  [[nodiscard]] Room room_for(std::size_t series, double time) const;
  struct Added {
    std::size_t position;
    std::size_t empty_rows;  ///< of a gap just before it
    std::vector<WildCell> wild;
  };
  /// Adds a row for which there is room, after the empty ones of any gap. One that a run has scored
  /// `is_replayed`, and is screened only as the run screened it.
  Added add(std::size_t series, double time, std::span<const double> row, bool is_replayed);

  /// The rows to come are a record of their own, from any time, and no lag reaches back from it.
  void start_record();

  // These are about the newest row of a series.

  [[nodiscard]] bool has_sample(std::size_t series) const;
  /// Whether it has the inputs that are taken from that very row.
  [[nodiscard]] bool has_own_inputs(std::size_t series) const;
  /// Whether a run would learn that sample.
  [[nodiscard]] bool is_learnable(std::size_t series) const;

  struct Sample {
    std::vector<double> input;
    std::vector<double> watched;  ///< for Pipeline::see
    // These have a number for each output.
    std::vector<double> targets;  ///< as an algorithm learns them
    std::vector<double> factors;  ///< a prediction is multiplied by its factor,
    std::vector<double> offsets;  ///< and its offset is added
    Bounds bounds;

    /// Brings predictions into the targets' units.
    void restore(std::span<double> predictions) const {
      for (std::size_t k = 0; k < predictions.size(); ++k)
        predictions[k] = bounds.hold(predictions[k] * factors[k] + offsets[k]);
    }
  };
  /// `scaling` is pipeline(), or a copy that has seen more. The room in `made` is used again.
  void sample(std::size_t series, const Pipeline& scaling, Sample& made) const;

  // These are about any recent row, and its sample with stand-ins; see stand_ins.hpp.

  /// Returns whether there is such a sample.
  bool prepare_stand_ins(std::size_t series, std::size_t position);
  /// Straight after that.
  void sample_with_stand_ins(std::size_t series, std::size_t position, const Pipeline& scaling,
                             Sample& made) const;
  /// `predictions` are in the targets' units. Returns whether its limits had to hold them.
  bool keep_guess(std::size_t series, std::size_t position, std::span<const double> predictions);

  [[nodiscard]] StandIns& stand_ins(std::size_t series) { return series_[series].stand_ins; }

  /// The targets in a recent row of a series, as a baseline would learn them. Empty if one is
  /// missing, or rests on a stand-in.
  [[nodiscard]] std::vector<double> targets_at(std::size_t series, std::size_t position) const;

 private:
  struct Series {
    std::vector<double> key;
    std::size_t forgotten = 0;
    datasets::Table recent;
    Intake intake;
    StandIns stand_ins;
    std::size_t start = 0;
    std::size_t full_from = 0;  // no row from this position on has a blank
  };

  [[nodiscard]] bool is_sound() const;
  [[nodiscard]] bool is_whole(const Series& series) const;
  [[nodiscard]] bool is_read(std::size_t column) const;
  [[nodiscard]] bool places_rows(std::size_t column) const;
  [[nodiscard]] std::size_t time_column() const { return format_.names.size(); }
  [[nodiscard]] const std::vector<double>& times(const Series& series) const {
    return series.recent.columns[time_column()].values;
  }
  [[nodiscard]] std::size_t recent_columns() const;
  [[nodiscard]] double zone_of(std::span<const double> row) const;
  [[nodiscard]] bool fits(const Intake& intake) const;
  void gauge_recent_rows(Series& series) const;
  void bring_to_unit(Series& series) const;
  void count_kept_rows();
  [[nodiscard]] std::size_t rows_that_stay(const Series& series, double time) const;
  [[nodiscard]] bool is_full(const Series& series) const;
  [[nodiscard]] bool has_sample_in(const datasets::Table& table, const Series& series,
                                   std::size_t position) const;
  void sample_from(const datasets::Table& table, const Series& own, std::size_t position,
                   const Pipeline& scaling, Sample& made) const;
  [[nodiscard]] Bounds limits_of(std::size_t output) const;
  void screen(Series& series, Added& added, const Intake::Screen& screen, bool is_open);
  void carry_over(Series& series, std::size_t row) const;
  void find_columns();
  void mark_complex_columns();
  void resize(Series& series, std::size_t rows) const;
  void forget_old_rows(Series& series) const;
  void learn_month_names();

  datasets::RecordFormat format_;
  Ordering ordering_;
  Pipeline pipeline_;
  Rules rules_;
  std::vector<Series> series_;
  std::map<std::vector<double>, std::size_t> places_;  // among the series, by their keys
  std::vector<std::size_t> columns_;
  std::vector<datasets::Lane> lanes_;  // of those
  std::vector<datasets::Lane> screened_;
  std::vector<datasets::Lane> scaled_;  // of Layout::per_series
  std::vector<Cells> cells_;
  std::vector<std::size_t> held_;  // columns
  // What each row asks of the layout.
  std::size_t span_ = 0;
  std::size_t kept_rows_ = 0;
  std::size_t target_lanes_ = 0;
  std::map<std::vector<double>, SeriesStart> starts_;  // until a run's series have all come
  std::vector<double> given_;                          // a row's screened lanes,
  std::vector<double> values_;                         // and those with their stand-ins
};

}  // namespace kafbench::pipeline
