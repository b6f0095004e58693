#include <datasets/moments.hpp>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class OutcomeObserver final : public Observer {
 public:
  OutcomeObserver(const Trial& trial, results::Outcome& outcome)
      : trial_(trial), outcome_(outcome) {}

  void see(const Batch& batch) override {
    if (batch.first < trial_.split.first_scored) return;  // a batch is never on both sides
    for (std::size_t i = 0; i < batch.size(); ++i) {
      squares_ += batch.square(i);
      truths_.add(batch.truths[i]);
    }
  }

  void finish(host::Model& model) override {
    outcome_.scored = trial_.split.samples - trial_.split.first_scored;
    outcome_.mse = squares_ / static_cast<double>(outcome_.scored);
    outcome_.target_variance = truths_.variance();
    if (trial_.samples->layout().horizon == 0)
      outcome_.figures.set("echo_power", truths_.variance() + truths_.mean() * truths_.mean());
    const host::Effort effort = model.effort();
    const auto steps = static_cast<double>(std::max<std::size_t>(effort.steps, 1));
    outcome_.ns_per_sample = effort.nanoseconds / steps;
    if (const auto atoms = model.atoms()) outcome_.atoms = static_cast<double>(*atoms);
    if (const auto total = model.total_multiplications()) outcome_.multiplications = *total / steps;
  }

 private:
  const Trial& trial_;
  results::Outcome& outcome_;
  double squares_ = 0;
  datasets::Moments truths_;
};

}  // namespace

std::unique_ptr<Observer> observe_outcome(const Trial& trial, TrialResult& result) {
  return std::make_unique<OutcomeObserver>(trial, result.outcome);
}

}  // namespace kafbench::trial
