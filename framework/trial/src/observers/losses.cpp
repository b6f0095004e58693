#include <utility>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class LossObserver final : public ObserverOf<Losses> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const std::size_t first = std::max(batch.first, scoring_.first);
    const std::size_t end = std::min(batch.first + batch.size(), scoring_.end);
    if (first >= end) return;
    losses_.resize(end - first);
    measure_.find_losses(scoring_, first, batch.truths.subspan(first - batch.first),
                         batch.predictions.subspan(first - batch.first), losses_);
    for (std::size_t n = first; n < end;) {
      const std::size_t stop = std::min(end, stretch_end());
      double sum = sum_;
      double stretch_sum = stretch_sum_;
      for (; n < stop; ++n) {
        sum += losses_[n - first];
        stretch_sum += losses_[n - first];
      }
      sum_ = sum;
      stretch_sum_ = stretch_sum;
      if (stretches_ != nullptr && n == stretch_end()) end_stretch();
    }
  }

  void finish(host::Model& /*model*/) override {
    if (measure_.needs_observer())
      result_.outcome.figures.set(measure_.traits.figure, sum_ / static_cast<double>(samples()));
  }

 private:
  [[nodiscard]] std::size_t samples() const { return scoring_.end - scoring_.first; }

  [[nodiscard]] std::size_t stretch_end() const {
    const std::size_t all = std::max<std::size_t>(wanted_.stretches, 1);
    return scoring_.first + ((stretch_ + 1) * samples() + all - 1) / all;
  }

  // Stretches differ in length by a sample, so each sum is over their mean length. The mean of the
  // curve is then the mean loss itself.
  void end_stretch() {
    const double length = static_cast<double>(samples()) / static_cast<double>(wanted_.stretches);
    (*stretches_)[stretch_++] = std::exchange(stretch_sum_, 0) / length;
  }

  const results::Scoring& scoring_ = wanted_.scoring;
  const results::Measure& measure_ = results::measure_called(scoring_.measure);
  results::Curve* stretches_ = wanted_.stretches > 0
                                   ? &new_curve(measure_.losses_name(), wanted_.stretches)
                                   : nullptr;
  std::vector<double> losses_;
  double sum_ = 0;
  double stretch_sum_ = 0;
  std::size_t stretch_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const Losses& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<LossObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
