// A model with its pipeline: rows of a file in, and predictions in the target's units out.
#pragma once

#include <pipeline/feed.hpp>
#include <run/live_model.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>

namespace kafbench::run {

class Forecaster {
 public:
  Forecaster(Deployment& deployment, pipeline::Feed feed)
      : deployed_(deployment), model_(deployment), feed_(std::move(feed)) {}

  struct Answer {
    double prediction;  ///< NaN if the row has no sample
    pipeline::Feed::Step::Fate fate;
    double last_time = 0;  ///< of its series, if it is too early
  };
  /// Predicts the target of this row from what came before it, and learns what has become known.
  /// Throws Broken.
  Answer take(std::span<const double> row);

  /// One that goes on from here without learning, and leaves this one as it is.
  [[nodiscard]] Forecaster frozen() const;

  /// Sentences on how many rows have got no answer, and why.
  [[nodiscard]] std::vector<std::string> unanswered() const;
  [[nodiscard]] std::size_t rows() const { return counts_.rows; }
  [[nodiscard]] std::size_t early_rows() const { return counts_.early; }
  void forget_counts() { counts_ = {}; }

  [[nodiscard]] pipeline::Feed& feed() { return feed_; }
  [[nodiscard]] LiveModel& model() { return model_; }

 private:
  double answer(const pipeline::Feed::Step& step);
  double follow(const pipeline::Feed::Step& step);

  Deployment& deployed_;
  LiveModel model_;
  pipeline::Feed feed_;
  bool is_frozen_ = false;
  std::vector<Deployment::Follower> copied_followers_;  // if it is frozen
  struct {
    std::size_t rows = 0;
    std::size_t incomplete = 0;
    std::size_t early = 0;
  } counts_;
};

/// The pipeline of a model that has one. Throws std::runtime_error, naming `origin`.
pipeline::Feed saved_feed(const Deployment& deployment, const std::string& origin);

/// Why no model of this suite can go on with further rows. Empty if one can.
std::string obstacle_to_deploying(const suite::Suite& suite);

/// The model of a trial on that suite's dataset, once it has been through the whole file. `scale`
/// is the one that the trial's values were resolved with. Throws Broken.
Deployment deploy(const suite::Dataset& dataset, const trial::Trial& trial, double scale);

}  // namespace kafbench::run
