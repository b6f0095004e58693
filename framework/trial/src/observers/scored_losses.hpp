#pragma once

#include <algorithm>

#include "observer.hpp"

namespace kafbench::trial {

/// An observer of the loss of each scored sample. What is `Wanted` has a `scoring`.
template <class Wanted>
class ObserverOfLosses : public ObserverOf<Wanted> {
 public:
  using ObserverOf<Wanted>::ObserverOf;

  void see(const Batch& batch) final {
    const std::size_t first = std::max(batch.first, scoring_.first);
    const std::size_t end = std::min(batch.first + batch.size(), scoring_.end);
    if (first >= end) return;
    losses_.resize(end - first);
    const std::size_t skipped = (first - batch.first) * batch.outputs();
    measure_.find_losses(
        scoring_,
        {first, batch.truths.subspan(skipped), batch.predictions.subspan(skipped), batch.scales},
        losses_);
    take(first, losses_);
  }

 protected:
  /// Those of consecutive samples, from the one called `first`.
  virtual void take(std::size_t first, std::span<const double> losses) = 0;

  const results::Scoring& scoring_ = this->wanted_.scoring;
  const results::Measure& measure_ = results::measure_called(scoring_.measure);

 private:
  std::vector<double> losses_;
};

}  // namespace kafbench::trial
