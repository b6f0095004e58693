#pragma once

#include <trial/trial.hpp>
#include <trial/values.hpp>

namespace kafbench::trial {

/// Ends a trial early.
struct Stop {
  results::Status status;
  std::size_t sample;
  std::string cause;
};

/// Consecutive predictions, in the targets' own units. Each sample has a value for each target.
struct Batch {
  std::size_t first;  ///< sample
  std::span<const Complex> targets;
  std::span<const Complex> truths;  ///< that they are scored against
  std::span<const Complex> predictions;
  /// Of each part. Empty unless they were wanted, and the model has them.
  std::span<const Complex> variances;
  std::span<const double> scales;      ///< see output_scales()
  std::span<const double> squares;     ///< one for each sample; see find_squares()
  std::span<const std::size_t> marks;  ///< the counts of these after which a wanted mark came,
  std::span<const double> atoms;       ///< and the dictionary's size at each

  [[nodiscard]] std::size_t size() const { return squares.size(); }
  [[nodiscard]] std::size_t outputs() const { return scales.size(); }
};

/// Watches one trial, and keeps what an Observation asks for. It sets its curves to NaN as it is
/// made, so that they have their length however the trial ends. It must not read the samples then:
/// a trial that Slurm has lost has none.
class Observer {
 public:
  /// What the model must be asked as it goes.
  struct Wishes {
    std::span<const std::size_t> marks;  ///< rising counts of predictions; of one observer at most
    bool variances = false;              ///< of the scored samples
  };

  virtual ~Observer() = default;

  [[nodiscard]] virtual Wishes wishes() const { return {}; }
  /// Where the trial is to stop for look(), in order.
  [[nodiscard]] virtual std::vector<schedule::Course::Point> pauses(
      const schedule::Course& /*course*/, const host::Model& /*model*/) const {
    return {};
  }
  /// The model learns nothing from it. May throw Stop.
  virtual void look(host::Model& /*model*/, std::size_t /*pause*/) {}
  virtual void see(const Batch& /*batch*/) {}
  /// Only for a trial that has come to its end. The outcome has its MSE by then.
  virtual void finish(host::Model& /*model*/) {}
};

// All three must outlive the observer.
std::unique_ptr<Observer> observe(const Losses& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Breakdown& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const LearningCurve& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const SignalPower& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const FineErrors& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const AllPredictions& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const Residual& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Excerpt& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Spectrum& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Influence& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const TestCurve& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const WeightError& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const Decorrelation& wanted, const Trial& trial,
                                  TrialResult& result);
std::unique_ptr<Observer> observe(const Fit& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Counts& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Appraisal& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Coverage& wanted, const Trial& trial, TrialResult& result);
std::unique_ptr<Observer> observe(const Negatives& wanted, const Trial& trial, TrialResult& result);

/// The one that every trial has: its MSE, and what its steps cost.
std::unique_ptr<Observer> observe_outcome(const Trial& trial, TrialResult& result);

/// ‖w − w₀‖² at the end of a bin, in the units of the data. `slopes` has, for each target in turn,
/// by how much its prediction moves with each number of these samples' input.
double weight_error_of(std::span<const Complex> slopes, const pipeline::Samples& samples,
                       const WeightError& wanted, std::size_t bin);

/// What most observers hold.
template <class Wanted>
class ObserverOf : public Observer {
 public:
  ObserverOf(const Wanted& wanted, const Trial& trial, TrialResult& result)
      : wanted_(wanted), trial_(trial), result_(result) {}

 protected:
  results::Curve& new_curve(const std::string& name, std::size_t size) {
    return result_.curves[name] = results::Curve(size, datasets::no_value);
  }

  const Wanted& wanted_;
  const Trial& trial_;
  TrialResult& result_;
};

}  // namespace kafbench::trial
