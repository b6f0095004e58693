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

class ResidualObserver final : public ObserverOf<Residual> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    residual_.reserve(trial_.split.samples * batch.outputs());
    for (std::size_t i = 0; i < batch.predictions.size(); ++i)
      residual_.push_back(batch.targets[i].real() - batch.predictions[i].real());
  }

 private:
  results::Curve& residual_ = new_curve("residual", 0);
};

class ExcerptObserver final : public ObserverOf<Excerpt> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const std::vector<std::size_t>& samples = wanted_.samples;
    while (next_ < samples.size() && samples[next_] < batch.first + batch.size()) {
      const std::span own =
          batch.predictions.subspan((samples[next_] - batch.first) * batch.outputs());
      for (const auto& [output, is_imaginary] : wanted_.lanes)
        kept_.push_back(is_imaginary ? own[output].imag() : own[output].real());
      if (++next_ == samples.size()) result_.curves[wanted_.curve] = kept_;
    }
  }

 private:
  results::Curve kept_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const AllPredictions& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<PredictionObserver>(wanted, trial, result);
}

std::unique_ptr<Observer> observe(const Residual& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<ResidualObserver>(wanted, trial, result);
}

std::unique_ptr<Observer> observe(const Excerpt& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<ExcerptObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
