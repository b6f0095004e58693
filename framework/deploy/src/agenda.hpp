#pragma once

#include <deploy/live_model.hpp>

namespace kafbench::deploy {

/// The events that one row brings about, gathered in their order. At most one is a prediction.
class Agenda {
 public:
  void teach(const Waiting& sample) {
    taught_.insert(taught_.end(), sample.input.begin(), sample.input.end());
    targets_.insert(targets_.end(), sample.targets.begin(), sample.targets.end());
    ++samples_;
  }

  void pass(std::size_t series, const Unpassed& row) {
    passings_.push_back(
        {asked_.empty() ? 0U : 1U, series, row.position, row.target, row.is_taught});
  }

  void ask(std::span<const double> input, const host::Place& place) {
    asked_.assign(input.begin(), input.end());
    place_ = place;
    known_ = samples_;
  }

  /// For the next row. It keeps its room.
  void clear() {
    for (std::vector<double>* numbers : {&asked_, &taught_, &targets_}) numbers->clear();
    passings_.clear();
    known_ = samples_ = 0;
  }

  /// Writes the prediction of each output, or NaN if none was asked for. Throws Broken.
  void run(LiveModel& model, std::span<double> predictions) const {
    std::ranges::fill(predictions, datasets::no_value);
    const std::size_t count = asked_.empty() ? 0 : 1;
    const bool is_in_step = known_ == 0 && taught_ == asked_;
    if (count + targets_.size() + passings_.size() == 0) return;
    model.take({.asked = asked_,
                .taught = taught_,
                .targets = targets_,
                .known = {&known_, is_in_step ? 0 : count},
                .predictions = predictions.first(count * predictions.size()),
                .places = {&place_, count},
                .passings = passings_,
                .outputs = predictions.size()});
  }

 private:
  std::vector<double> asked_;
  host::Place place_;
  std::uint32_t known_ = 0;
  std::uint32_t samples_ = 0;  // that are taught
  std::vector<double> taught_;
  std::vector<double> targets_;
  std::vector<host::Passing> passings_;
};

}  // namespace kafbench::deploy
