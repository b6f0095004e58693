// What a Forecaster does at one horizon.
#pragma once

#include <deploy/forecaster.hpp>

#include "agenda.hpp"
#include "understudy.hpp"

namespace kafbench::deploy {

/// Its calls are those of Forecaster, unless they say otherwise.
class Lead {
 public:
  explicit Lead(LiveModel& model);

  const Reply& take(std::span<const double> row);

  /// What a run has made of a row.
  struct Record {
    bool is_sample;
    bool is_learned;
    bool is_near_end;  ///< so that rows to come may need what stands in for it
  };

  /// The same for a row of the file that a run has scored.
  void replay(std::span<const double> row, const Record& record);

  /// Learns all that is waiting. The rows to come are a record of their own.
  void start_record();

  [[nodiscard]] std::unique_ptr<Lead> frozen() const;
  void orient(datasets::RecordParser& parser) const;

  [[nodiscard]] pipeline::Feed& feed() { return track_.feed; }

  std::vector<std::string> take_remarks() { return std::exchange(remarks_, {}); }

  /// Sentences on the rows that were not learned, and on so many that got no answer.
  [[nodiscard]] std::vector<std::string> mishaps(std::size_t unanswered) const;

  void forget_counts() { counts_ = {}; }

 private:
  // What a frozen one changes in place of the real thing.
  struct Copies {
    Track track;
    std::optional<LiveModel> model;  // empty if there is nothing that it could be taught
  };

  Lead(LiveModel& model, std::unique_ptr<Copies> copies);

  // A row, with the place that it has been found to have.
  struct Arrival {
    std::size_t series;
    double time;
    std::span<const double> row;
  };

  std::optional<Arrival> place(std::span<const double> row);
  void answer(const Arrival& arrival);
  void clear_reply();

  // lead_times.cpp has these.
  [[nodiscard]] bool is_leap(double from, double to) const;
  void watch_rate(std::size_t series, double from, double to);
  void settle_leap(std::size_t series, double time);
  [[nodiscard]] bool keeps_asked_rows() const;
  void restore_asked_rows(std::size_t series, double time);
  void add_asked_inputs(Arrival& arrival);
  [[nodiscard]] std::string time_text(double time) const;

  void note_wild(const pipeline::WildCell& cell);
  schedule::Schedule::Entry enter(const Arrival& arrival, bool may_learn);
  void guess_gap(std::size_t series, std::size_t first, std::size_t end);
  void ask(const Arrival& arrival);
  void forecast(const schedule::Schedule::Entry& entry);
  void commit(const Arrival& arrival, bool is_sample, bool may_learn);
  void keep_waiting(const schedule::Row& row);
  void judge(const schedule::Row& entered, std::span<const double> row, bool counts);
  void note_targets(const schedule::Row& row, std::span<const double> targets, bool is_in_unit);
  void teach(const std::vector<schedule::Row>& due);
  void pass(std::size_t series, std::size_t passed);

  [[nodiscard]] bool learns() const { return !copies_ && !track_.is_frozen; }

  std::unique_ptr<Copies> copies_;
  LiveModel& model_;
  Track& track_;
  std::optional<schedule::Intervals>& intervals_;
  Understudy understudy_;
  bool reads_past_targets_;
  bool needs_newest_row_;
  // These are of the latest row.
  Agenda agenda_;
  pipeline::Feed::Sample sample_;
  Reply reply_;
  std::vector<double> completed_;
  decltype(Track::waiting)::node_type spare_;

  std::vector<std::string> remarks_;

  struct Stride {
    double steps = 1;
    std::size_t count = 0;  // in a row
  };

  std::map<std::size_t, Stride> strides_;  // by series
  bool has_told_of_rate_ = false;
  bool is_replaying_ = false;
  bool uses_stand_ins_ = true;

  struct {
    std::size_t rows = 0;
    std::size_t early = 0;
    std::size_t overtaken = 0;
    std::size_t given_up = 0;
    std::size_t restarts = 0;
    std::size_t wild = 0;
    std::string first_wild;
  } counts_;
};

}  // namespace kafbench::deploy
