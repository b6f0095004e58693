#include "observer.hpp"

namespace kafbench::trial {

namespace {

class NegativesObserver final : public ObserverOf<Negatives> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    for (const Complex target : batch.targets) has_negative_target_ |= target.real() < 0;
    if (batch.first < trial_.split.first_scored) return;
    for (const Complex prediction : batch.predictions) negatives_ += prediction.real() < 0 ? 1 : 0;
    count_ += static_cast<double>(batch.predictions.size());
  }

  void finish(host::Model& /*model*/) override {
    if (negatives_ > 0 && !has_negative_target_)
      result_.outcome.figures.set("negative", negatives_ / count_);
  }

 private:
  bool has_negative_target_ = false;
  double negatives_ = 0;
  double count_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const Negatives& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<NegativesObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
