#include <cmath>
#include <numbers>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class Appraiser final : public ObserverOf<Appraisal> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] Wishes wishes() const override { return {.variances = true}; }

  void see(const Batch& batch) override {
    const pipeline::Layout& layout = trial_.samples->layout();
    for (std::size_t i = 0; i < batch.variances.size(); ++i) {
      const Complex error = batch.targets[i] - batch.predictions[i];
      add(error.real(), batch.variances[i].real());
      if (layout.parts(layout.targets[i % batch.outputs()]) == 2)
        add(error.imag(), batch.variances[i].imag());
    }
  }

  void finish(host::Model& model) override {
    results::Outcome& outcome = result_.outcome;
    const auto count = static_cast<double>(outcome.scored * trial_.samples->outputs());
    if (model.has_variance())
      outcome.calibration = {sums_.coverage / count, sums_.log_density / count};
    if (const auto bytes = model.bytes()) outcome.bytes = static_cast<double>(*bytes);
  }

 private:
  // A predictive variance is that of the target, noise included.
  void add(double error, double variance) {
    constexpr double reach = 1.959963984540054;  // of the central 95% of a standard normal
    sums_.coverage += error * error <= reach * reach * variance ? 1 : 0;
    sums_.log_density -= (std::log(2 * std::numbers::pi * variance) + error * error / variance) / 2;
  }

  results::Calibration sums_;
};

}  // namespace

std::unique_ptr<Observer> observe(const Appraisal& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<Appraiser>(wanted, trial, result);
}

}  // namespace kafbench::trial
