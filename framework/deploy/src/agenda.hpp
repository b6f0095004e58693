#pragma once

#include <deploy/live_model.hpp>

namespace kafbench::deploy {

/// The events that one row brings about, gathered in their order. At most one is a prediction.
class Agenda {
 public:
  void teach(const Waiting& sample) {
    taught_.insert(taught_.end(), sample.input.begin(), sample.input.end());
    targets_.push_back(sample.target);
  }

  void pass(std::size_t series, const Unpassed& row) {
    passings_.push_back(
        {asked_.empty() ? 0U : 1U, series, row.position, row.target, row.is_taught});
  }

  void ask(std::vector<double> input, const host::Place& place) {
    asked_ = std::move(input);
    place_ = place;
    known_ = static_cast<std::uint32_t>(targets_.size());
  }

  /// Returns the prediction, or NaN if none was asked for. Throws Broken.
  double run(LiveModel& model) const {
    double prediction = datasets::no_value;
    const std::size_t count = asked_.empty() ? 0 : 1;
    const bool is_in_step = known_ == 0 && taught_ == asked_;
    if (count + targets_.size() + passings_.size() == 0) return prediction;
    model.take({.asked = asked_,
                .taught = taught_,
                .targets = targets_,
                .known = {&known_, is_in_step ? 0 : count},
                .predictions = {&prediction, count},
                .places = {&place_, count},
                .passings = passings_});
    return prediction;
  }

 private:
  std::vector<double> asked_;
  host::Place place_;
  std::uint32_t known_ = 0;
  std::vector<double> taught_;
  std::vector<double> targets_;
  std::vector<host::Passing> passings_;
};

}  // namespace kafbench::deploy
