// A model with its pipeline: rows of a file in, and predictions in the target's units out.
#pragma once

#include <deploy/live_model.hpp>
#include <utility>

namespace kafbench::deploy {

class Agenda;
class Understudy;

class Forecaster {
 public:
  /// The model must have a pipeline, and outlive it.
  explicit Forecaster(LiveModel& model);
  Forecaster(const Forecaster&) = delete;
  Forecaster& operator=(const Forecaster&) = delete;
  ~Forecaster();

  /// Predicts the targets of this row from what is known by then, and learns what has become known.
  /// `row` is as pipeline::Feed takes it. Returns a number for each output, which lasts until the
  /// next call, and is NaN if the row gets no answer. Throws Broken and datasets::DataError.
  std::span<const double> take(std::span<const double> row);
  /// The same for a row of the file that a run has scored. The run says whether it made a sample.
  void replay(std::span<const double> row, bool is_sample);

  /// One that goes on from here without learning further rows, and leaves this one as it is.
  [[nodiscard]] std::unique_ptr<Forecaster> frozen() const;

  /// Tells a parser of its rows at which time they should go on.
  void orient(datasets::RecordParser& parser) const;

  [[nodiscard]] pipeline::Feed& feed() { return track_.feed; }
  [[nodiscard]] std::size_t rows() const { return counts_.rows; }
  /// Sentences on the first rows that were out of order or had a wild value, since the last call.
  std::vector<std::string> take_remarks() { return std::exchange(remarks_, {}); }
  /// Sentences on how many rows have got no answer or were not learned, and why.
  [[nodiscard]] std::vector<std::string> unanswered() const;
  void forget_counts() { counts_ = {}; }

 private:
  // What a frozen one changes in place of the real thing.
  struct Copies {
    Track track;
    std::optional<LiveModel> model;  // empty if there is nothing that it could be taught
  };
  Forecaster(LiveModel& model, std::unique_ptr<Copies> copies);

  std::optional<std::size_t> series_of(std::span<const double> row);
  [[nodiscard]] bool is_leap(double from, double to) const;
  void watch_rate(std::size_t series, double from, double to);
  void settle_leap(std::size_t series, double time);
  void note_wild(const pipeline::WildCell& cell);
  void answer(std::size_t series, std::span<const double> row);
  void forecast(std::size_t series, std::span<const double> row);
  void commit(std::size_t series, std::span<const double> row, bool may_learn);
  schedule::Schedule::Entry enter(std::size_t series, std::span<const double> row, bool may_learn);
  void note_targets(const schedule::Row& row, std::span<const double> targets, bool is_in_unit);
  void teach(const std::vector<schedule::Row>& due);
  void pass(std::size_t series, std::size_t passed);
  [[nodiscard]] std::string time_text(double time) const;

  std::unique_ptr<Copies> copies_;
  LiveModel& model_;
  Track& track_;
  std::unique_ptr<Understudy> understudy_;
  // These are of the latest row.
  std::unique_ptr<Agenda> agenda_;
  pipeline::Feed::Sample sample_;
  std::vector<double> answers_;

  std::vector<std::string> remarks_;
  struct Stride {
    double steps = 1;
    std::size_t count = 0;  // in a row
  };
  std::map<std::size_t, Stride> strides_;  // by series
  bool has_told_of_rate_ = false;
  bool is_replaying_ = false;
  struct {
    std::size_t rows = 0;
    std::size_t unanswered = 0;
    std::size_t early = 0;
    std::size_t overtaken = 0;
    std::size_t given_up = 0;
    std::size_t restarts = 0;
    std::size_t wild = 0;
    std::string first_wild;
  } counts_;
};

/// What a run knows of a file, beside its samples.
struct Origin {
  const pipeline::Timeline& timeline;
  std::vector<std::string> missing;  ///< the codes for a missing value
  pipeline::Feed::Rules rules;
};

/// The model of an online trial, once it has been through the whole file. `scale` is the one that
/// the blueprint's values were resolved with. Throws Broken and host::ModelError.
Deployment deploy_trained(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                          double scale, const Origin& origin);

}  // namespace kafbench::deploy
