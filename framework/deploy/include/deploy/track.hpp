// Where a model with a pipeline stands among the rows of its file.
#pragma once

#include <deploy/asked_rows.hpp>
#include <pipeline/feed.hpp>
#include <schedule/schedule.hpp>

namespace kafbench::deploy {

/// A sample that has been answered, and waits to be learned.
struct Waiting {
  std::size_t series = 0;
  std::size_t position = 0;
  std::vector<double> input;
  std::vector<double> watched;  ///< see pipeline::Pipeline::see
  std::vector<double> targets;  ///< for each output
};

/// A target that a baseline is to be told of, once its row has passed. With several outputs, a row
/// has one of these for each, in their order.
struct Unpassed {
  std::size_t position = 0;
  double target = 0;
  bool is_taught = false;
};

struct Track {
  struct Series {
    std::size_t settled = 0;  ///< one past its last row that had a target
    std::vector<Unpassed> unpassed;
    AskedRows asked;
  };
  /// What a saved model keeps.
  struct State {
    pipeline::Feed::State feed;
    schedule::Schedule::State schedule;
    std::vector<Series> series;
    std::vector<Waiting> waiting;
    std::optional<double> latest;
    std::vector<double> held_row;
    bool is_frozen = false;
  };

  /// Before the first row.
  explicit Track(pipeline::Feed new_feed);
  /// Throws std::invalid_argument if its parts do not fit together.
  explicit Track(const State& state);
  [[nodiscard]] State state() const;

  pipeline::Feed feed;
  schedule::Schedule schedule;
  std::vector<Series> series;
  std::map<std::pair<std::size_t, std::size_t>, Waiting> waiting;  ///< by series and position
  std::optional<double> latest;  ///< the time of any row that had a target
  /// A row that has leapt far ahead, until the next shows whether its time was mistyped. May be
  /// empty.
  std::vector<double> held_row;
  bool is_frozen = false;  ///< as in a holdout: its targets serve as lags, and are not learned
};

}  // namespace kafbench::deploy
