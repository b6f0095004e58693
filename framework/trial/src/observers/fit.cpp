#include "observer.hpp"

namespace kafbench::trial {
namespace {

class FitObserver final : public ObserverOf<Fit> {
 public:
  using ObserverOf::ObserverOf;

  void finish(host::Model& model) override {
    std::vector<double> inputs;
    for (const double value : wanted_.grid)
      inputs.push_back(trial_.samples->pipeline().scaled(0, trial_.split.samples, value));
    results::Curve& fit = new_curve("fit", inputs.size());
    model.predict(inputs, fit);
    for (double& value : fit)
      value = trial_.samples->layout().bounds.hold(value + trial_.samples->pipeline().centers()[0]);
  }
};

}  // namespace

std::unique_ptr<Observer> observe(const Fit& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<FitObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
