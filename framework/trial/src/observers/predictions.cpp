// The predictions themselves: all of them, or a few.
#include "observer.hpp"

namespace kafbench::trial {
namespace {

class PredictionObserver final : public ObserverOf<AllPredictions> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const auto append = [](std::vector<Complex>& kept, std::span<const Complex> more) {
      kept.insert(kept.end(), more.begin(), more.end());
    };
    results::Predictions& all = result_.predictions;
    all.first_scored = trial_.split.first_scored;
    append(all.targets, batch.targets);
    append(all.predictions, batch.predictions);
    if (trial_.samples->layout().has_truth()) append(all.truths, batch.truths);
  }
};

class ExcerptObserver final : public ObserverOf<Excerpt> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const std::vector<std::size_t>& samples = wanted_.samples;
    while (kept_.size() < samples.size() && samples[kept_.size()] < batch.first + batch.size()) {
      kept_.push_back(
          batch.predictions[(samples[kept_.size()] - batch.first) * batch.outputs()].real());
      if (kept_.size() == samples.size()) result_.curves["excerpt"] = kept_;
    }
  }

 private:
  results::Curve kept_;
};

}  // namespace

std::unique_ptr<Observer> observe(const AllPredictions& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<PredictionObserver>(wanted, trial, result);
}

std::unique_ptr<Observer> observe(const Excerpt& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<ExcerptObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
