#include <cmath>
#include <numbers>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class Appraiser final : public ObserverOf<Appraisal> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] Wishes wishes() const override { return {.variances = true}; }

  // A predictive variance is that of the target, noise included.
  void see(const Batch& batch) override {
    constexpr double reach = 1.959963984540054;  // of the central 95% of a standard normal
    for (std::size_t i = 0; i < batch.variances.size(); ++i) {
      const double error = batch.targets[i] - batch.predictions[i];
      const double variance = batch.variances[i];
      sums_.coverage += error * error <= reach * reach * variance ? 1 : 0;
      sums_.log_density -=
          (std::log(2 * std::numbers::pi * variance) + error * error / variance) / 2;
    }
  }

  void finish(host::Model& model) override {
    results::Outcome& outcome = result_.outcome;
    const auto count = static_cast<double>(outcome.scored);
    if (model.has_variance())
      outcome.calibration = {sums_.coverage / count, sums_.log_density / count};
    if (const auto bytes = model.bytes()) outcome.bytes = static_cast<double>(*bytes);
  }

 private:
  results::Calibration sums_;
};

}  // namespace

std::unique_ptr<Observer> observe(const Appraisal& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<Appraiser>(wanted, trial, result);
}

}  // namespace kafbench::trial
