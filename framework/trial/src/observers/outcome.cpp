#include <datasets/moments.hpp>
#include <numeric>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class OutcomeObserver final : public Observer {
 public:
  OutcomeObserver(const Trial& trial, TrialResult& result)
      : trial_(trial), result_(result), outcome_(result.outcome) {}

  void see(const Batch& batch) override {
    if (batch.first < trial_.split.first_scored) return;  // a batch is never on both sides
    squares_ = std::accumulate(batch.squares.begin(), batch.squares.end(), squares_);
    outputs_.resize(batch.outputs());
    for (std::size_t k = 0; k < outputs_.size(); ++k) {
      Output output = outputs_[k];  // a copy stays in registers
      output.scale = batch.scales[k];
      const bool is_complex = trial_.samples->layout().targets[k].is_complex;
      for (std::size_t i = k; i < batch.truths.size(); i += outputs_.size()) {
        output.real.add(batch.truths[i].real());
        if (is_complex) output.imaginary.add(batch.truths[i].imag());
        output.squares += std::norm(batch.truths[i] - batch.predictions[i]);
      }
      outputs_[k] = output;
    }
  }

  void finish(host::Model& model) override {
    outcome_.scored = trial_.split.samples - trial_.split.first_scored;
    outcome_.mse = squares_ / static_cast<double>(outcome_.scored);
    double power = 0;
    for (const Output& output : outputs_) {
      const double share = output.scale * output.scale / static_cast<double>(outputs_.size());
      const double variance = output.real.variance() + output.imaginary.variance();
      outcome_.target_variance += share * variance;
      power += share * (variance + std::norm(Complex(output.real.mean(), output.imaginary.mean())));
      if (outputs_.size() == 1) break;
      const double mse = output.squares / static_cast<double>(outcome_.scored);
      result_.curves["output mse"].push_back(mse);
      result_.curves["output nmse"].push_back(variance > 0 ? mse / variance : datasets::no_value);
    }
    if (trial_.samples->layout().horizon == 0) outcome_.figures.set("echo_power", power);
    const host::Effort effort = model.effort();
    const auto steps = static_cast<double>(std::max<std::size_t>(effort.steps, 1));
    outcome_.ns_per_sample = effort.nanoseconds / steps;
    if (const auto atoms = model.atoms()) outcome_.atoms = static_cast<double>(*atoms);
    if (const auto total = model.total_multiplications()) outcome_.multiplications = *total / steps;
  }

 private:
  struct Output {
    datasets::Moments real;
    datasets::Moments imaginary;
    double squares = 0;
    double scale = 1;
  };

  const Trial& trial_;
  TrialResult& result_;
  results::Outcome& outcome_;
  double squares_ = 0;
  std::vector<Output> outputs_;
};

}  // namespace

std::unique_ptr<Observer> observe_outcome(const Trial& trial, TrialResult& result) {
  return std::make_unique<OutcomeObserver>(trial, result);
}

}  // namespace kafbench::trial
