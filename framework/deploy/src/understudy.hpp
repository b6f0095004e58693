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

  /// For the newest row of its series, which must have a sample. Throws Broken.
  void forecast(const schedule::Row& row, std::span<double> answers);
  /// The model itself is about to move on.
  void dismiss() { copy_.reset(); }

 private:
  struct Copy {
    LiveModel model;
    std::optional<pipeline::Pipeline> scaling;                // if that may change
    std::vector<std::pair<std::size_t, std::size_t>> taught;  // as Track::waiting has them
    std::map<std::size_t, std::size_t> passed;                // by series
    std::optional<double> time;                               // of its last forecast
  };

  Copy& fresh_copy();
  Copy* learner_for(const schedule::Row& row, Agenda& agenda);
  Copy* baseline_for(const host::Place& place, Agenda& agenda);

  LiveModel& model_;
  Track& track_;
  std::optional<Copy> copy_;  // it serves until a forecast goes back in time
  pipeline::Feed::Sample sample_;
};

}  // namespace kafbench::deploy
