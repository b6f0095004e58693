#include <utility>

#include "scored_losses.hpp"

namespace kafbench::trial {
namespace {

class LossObserver final : public ObserverOfLosses<Losses> {
 public:
  using ObserverOfLosses::ObserverOfLosses;

  void finish(host::Model& /*model*/) override {
    if (measure_.needs_observer())
      result_.outcome.figures.set(measure_.traits.figure, sum_ / static_cast<double>(samples()));
  }

 private:
  void take(std::size_t first, std::span<const double> losses) override {
    const std::size_t end = first + losses.size();
    for (std::size_t n = first; n < end;) {
      const std::size_t stop = std::min(end, stretch_end());
      double sum = sum_;
      double stretch_sum = stretch_sum_;
      for (; n < stop; ++n) {
        sum += losses[n - first];
        stretch_sum += losses[n - first];
      }
      sum_ = sum;
      stretch_sum_ = stretch_sum;
      if (stretches_ != nullptr && n == stretch_end()) end_stretch();
    }
  }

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

  results::Curve* stretches_ = wanted_.stretches > 0
                                   ? &new_curve(measure_.losses_name(), wanted_.stretches)
                                   : nullptr;
  double sum_ = 0;
  double stretch_sum_ = 0;
  std::size_t stretch_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const Losses& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<LossObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
