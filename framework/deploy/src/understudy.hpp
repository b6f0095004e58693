// How a forecast leaves no trace.
//
// A row without a target may be far ahead, and may come again. To answer it as a run would, a model
// must first learn all that is known by then. But when the rows before it do come, it must not know
// that yet. So a copy of the model learns it, and answers in its place.
#pragma once

#include "agenda.hpp"

namespace kafbench::deploy {

class Understudy {
 public:
  Understudy(LiveModel& model, Track& track) : model_(model), track_(track) {}

  /// For the newest row of its series, which must have a sample, if only with stand-ins. Throws
  /// Broken.
  void forecast(const schedule::Row& row, bool has_stand_ins, std::span<double> answers);

  /// For an empty row of a gap, from its stand-ins. Nothing is learned for it.
  void guess(std::size_t series, std::size_t position, std::span<double> answers);

  /// The model itself is about to learn this sample. A copy that has learned it next serves on,
  /// which under a delay saves a new one for each row.
  void catch_up(const schedule::Row& row);

  /// The model itself has moved on.
  void settle();

  void dismiss() { copy_.reset(); }

 private:
  struct Copy {
    LiveModel model;
    std::optional<pipeline::Pipeline> scaling;                // if that may change
    std::vector<std::pair<std::size_t, std::size_t>> taught;  // as Track::waiting has them
    std::map<std::size_t, std::size_t> passed;                // by series
    std::optional<double> time;                               // of its last forecast
  };

  void ask(Copy* copy, const host::Place& place, Agenda& agenda, std::span<double> answers);
  Copy& fresh_copy();
  Copy* learner_for(const schedule::Row& row, Agenda& agenda);
  Copy* baseline_for(const host::Place& place, Agenda& agenda);

  LiveModel& model_;
  Track& track_;
  std::optional<Copy> copy_;  // it serves until a forecast goes back in time
  pipeline::Feed::Sample sample_;
};

}  // namespace kafbench::deploy
