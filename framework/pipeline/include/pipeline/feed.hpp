#pragma once

#include <datasets/record_parser.hpp>
#include <deque>
#include <map>
#include <pipeline/samples.hpp>
#include <pipeline/timeline.hpp>

namespace kafbench::pipeline {

/// A pipeline that runs a row at a time, and keeps of each series only the rows that its lags
/// reach.
///
/// Each row gives the sample whose target is in that row, so it is made from that row and earlier
/// ones. Rows without a target ask for a forecast, and a later row may take their place.
class Feed {
 public:
  /// It starts before the first row of the samples' table.
  Feed(const Samples& samples, const Timeline& timeline, const std::vector<std::string>& missing,
       bool inputs_may_be_missing);

  /// Throws std::runtime_error for bytes that save() did not write.
  explicit Feed(const std::string& bytes);
  [[nodiscard]] std::string save();

  /// Whoever reads its rows may have met new labels.
  void set_format(datasets::RecordFormat format) { format_ = std::move(format); }
  [[nodiscard]] const datasets::RecordFormat& format() const { return format_; }
  [[nodiscard]] const Layout& layout() const { return pipeline_.layout(); }
  /// The columns of a row that it reads.
  [[nodiscard]] std::vector<std::size_t> columns() const;

  struct Lesson {
    std::vector<double> input;
    double target = 0;

    void serialize(auto& archive) { archive(input, target); }
  };
  struct Step {
    enum class Fate { placed, unplaced, too_early };

    Fate fate = Fate::placed;  ///< it is unplaced without a time or a series
    double last_time = 0;      ///< of its series, if it is too early
    std::size_t series = 0;
    std::size_t position = 0;   ///< of the row within its series
    std::vector<double> input;  ///< empty if the sample is incomplete
    double offset = 0;          ///< added to a prediction
    /// What may be learned once this sample has been predicted. Without a delay that is itself.
    std::optional<Lesson> lesson;
  };
  /// `row` has a value for each column of the file. Throws DataError for too many series.
  Step take(std::span<const double> row);
  /// 0 if the file has no time, and NaN if this row lacks it.
  [[nodiscard]] double time_of(std::span<const double> row) const;

  [[nodiscard]] bool has_calendar() const {
    return ordering_.clock && ordering_.clock->has_calendar();
  }
  [[nodiscard]] bool has_delay() const { return delay_ > 1; }
  /// A recent target of a series, as an algorithm would learn it. NaN if it is missing.
  [[nodiscard]] double target_at(std::size_t series, std::size_t position) const;

 private:
  struct Series {
    datasets::Table recent;
    std::size_t forgotten = 0;  // rows before those

    void serialize(auto& archive);
  };

  void serialize(auto& archive);
  [[nodiscard]] bool is_sound() const;
  [[nodiscard]] std::size_t time_column() const { return format_.names.size(); }
  [[nodiscard]] std::size_t kept_rows() const {
    return layout().span() + layout().steps_ahead() + 2;
  }
  std::size_t find_series(const std::vector<double>& key);
  void resize(Series& series, std::size_t rows) const;
  void forget_old_rows(Series& series) const;
  void learn_month_names();
  void take_back_leap(Series& series, double time) const;
  bool make_room(Series& series, double time) const;
  void make_sample(const Series& series, Step& step);

  datasets::RecordFormat format_;
  Ordering ordering_;
  Pipeline pipeline_;
  std::size_t delay_ = 1;
  std::size_t first_position_ = 0;  // of a sample
  std::size_t known_ = 0;
  bool inputs_may_be_missing_ = false;

  std::map<std::vector<double>, std::size_t> places_;  // among the series, by the group's value
  std::vector<Series> series_;
  std::size_t samples_ = 0;
  std::deque<Lesson> waiting_;
  std::vector<std::size_t> kept_columns_;  // not saved
};

}  // namespace kafbench::pipeline
