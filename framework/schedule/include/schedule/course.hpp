#pragma once

#include <host/model.hpp>
#include <pipeline/free_run.hpp>
#include <schedule/schedule.hpp>
#include <utility>

namespace kafbench::schedule {

/// Which of a run's samples are learned and scored. All of them are predicted, in order.
struct Split {
  std::size_t samples;
  std::size_t learned;  ///< the model is frozen from this sample on
  std::size_t first_scored;
  /// If not 0, the scored samples are free runs of this length. One that is learned is learned only
  /// once its run has ended.
  std::size_t free_run = 0;

  [[nodiscard]] bool is_holdout() const { return learned < samples; }
};

/// The events of one trial, as a lesson after a lesson.
class Course {
 public:
  /// How far a course has come.
  struct Point {
    std::size_t predicted = 0;
    std::size_t learned = 0;

    bool operator<(const Point& other) const {
      return std::pair(predicted, learned) < std::pair(other.predicted, other.learned);
    }
  };

  /// The scored samples are taken from `scored`, at the same positions. It may be `samples` itself.
  Course(const pipeline::Samples& samples, const pipeline::Samples& scored, const Split& split,
         const host::Model& model);

  /// Just before this sample is predicted. It may be one past the last.
  [[nodiscard]] Point before(std::size_t sample) const;
  /// Just after so many samples have been learned.
  [[nodiscard]] Point after_learning(std::size_t count) const;
  [[nodiscard]] const Point& point() const { return point_; }

  /// A lesson without its outputs, and what is needed to score its predictions.
  struct Part {
    host::Lesson lesson;
    std::size_t first;  ///< sample that it predicts
    std::span<const double> factors;
    std::span<const double> offsets;
    std::span<const double> observed;
    std::span<const double> truths;
  };
  /// Goes on towards a later point. The part is valid until the next call.
  Part next(const Point& until);

  /// Takes the predictions of that part, in the targets' own units. Returns how many of its samples
  /// were held by the limits of a free run.
  std::size_t feed_back(const Part& part, std::span<const double> predictions);

 private:
  [[nodiscard]] bool is_free(std::size_t sample) const {
    return split_.free_run > 0 && sample >= split_.first_scored;
  }

  [[nodiscard]] std::size_t start_of_free_run(std::size_t sample) const {
    return sample - (sample - split_.first_scored) % split_.free_run;
  }

  const pipeline::Samples& source_for(std::size_t first, std::size_t& end);
  [[nodiscard]] std::size_t end_of_line(const pipeline::Samples& source, std::size_t end) const;
  void withhold(std::size_t first, std::size_t count, host::Lesson& lesson);
  void tell_rows(const pipeline::Samples& samples, std::size_t first, std::size_t count);
  void pass_rows(const pipeline::Samples& samples, const host::Place& until, std::size_t before);

  const pipeline::Samples& samples_;
  const pipeline::Samples& scored_;
  Split split_;
  bool reads_lines_;
  Point point_;
  std::optional<pipeline::FreeRun> free_run_;
  pipeline::Block block_;
  pipeline::Block taught_;  // if they are too far back to be read with it
  pipeline::Block kept_;    // those of them that are not withheld
  std::vector<std::uint32_t> known_;

  Timing timing_;
  std::vector<bool> is_taught_;      // for each row of the table; empty unless it tells of rows
  std::vector<std::size_t> passed_;  // for each series
  std::vector<host::Place> places_;
  std::vector<host::Passing> passings_;
};

}  // namespace kafbench::schedule
