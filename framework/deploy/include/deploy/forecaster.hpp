// A model with its pipeline: rows of a file in, and predictions in the target's units out.
#pragma once

#include <datasets/record_parser.hpp>
#include <deploy/reply.hpp>
#include <memory>

namespace kafbench::deploy {

class Lead;

/// With a range of horizons, every lead takes every row. The shortest that reaches from the last
/// target to a row answers it.
class Forecaster {
 public:
  /// The model must have a pipeline, and outlive it.
  explicit Forecaster(LiveModel& model);
  Forecaster(const Forecaster&) = delete;
  Forecaster& operator=(const Forecaster&) = delete;
  ~Forecaster();

  /// Predicts the targets of this row from what is known by then, and learns what has become known.
  /// `row` is as pipeline::Feed takes it. The reply lasts until the next call. Throws Broken and
  /// datasets::DataError.
  const Reply& take(std::span<const double> row);

  /// A row that could not be read still takes its place, and is not counted among the unanswered.
  void pass_over();

  /// One that goes on from here without learning further rows, and leaves this one as it is.
  [[nodiscard]] std::unique_ptr<Forecaster> frozen() const;

  /// Tells a parser of its rows at which time they should go on.
  void orient(datasets::RecordParser& parser) const;

  [[nodiscard]] const pipeline::Feed& feed() const;

  /// Whoever reads its rows may have met new labels.
  void set_format(const datasets::RecordFormat& format);

  [[nodiscard]] std::size_t rows() const { return counts_.rows; }

  /// Sentences on the first rows that were out of order or had a wild value, since the last call.
  std::vector<std::string> take_remarks();

  /// Sentences on how many rows have got no answer or were not learned, and why.
  [[nodiscard]] std::vector<std::string> unanswered() const;

  void forget_counts();

 private:
  Forecaster() = default;

  std::vector<std::unique_ptr<Lead>> leads_;

  struct {
    std::size_t rows = 0;
    std::size_t unanswered = 0;
    std::size_t with_stand_ins = 0;
    std::size_t limited = 0;
  } counts_;
};

/// What a run knows of a file, beside its samples.
struct Origin {
  const pipeline::Timeline& timeline;
  std::vector<std::string> missing;  ///< the codes for a missing value
  pipeline::Feed::Rules rules;
  /// Under a holdout, the samples before the model is frozen.
  std::optional<std::size_t> training;
  double interval = schedule::Intervals::usual_level;
};

/// The model of a trial, once it has been through the whole file. After a test set of its own, it
/// has been through the training rows, and waits for a new record. `scale` is the one that the
/// blueprint's values were resolved with. Throws Broken and host::ModelError.
Deployment deploy_trained(const host::Blueprint& blueprint, const pipeline::Samples& samples,
                          double scale, const Origin& origin);

}  // namespace kafbench::deploy
