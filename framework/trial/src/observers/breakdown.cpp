#include <map>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class BreakdownObserver final : public ObserverOf<Breakdown> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const std::size_t first = std::max(batch.first, scoring_.first);
    const std::size_t end = std::min(batch.first + batch.size(), scoring_.end);
    if (first >= end) return;
    losses_.resize(end - first);
    measure_.find_losses(scoring_, first, batch.truths.subspan(first - batch.first),
                         batch.predictions.subspan(first - batch.first), losses_);
    for (std::size_t n = first; n < end; ++n) add(n, losses_[n - first]);
  }

  void finish(host::Model& /*model*/) override {
    for (auto entry = worst_.rbegin(); entry != worst_.rend(); ++entry) {
      result_.curves["worst losses"].push_back(entry->first);
      result_.curves["worst samples"].push_back(static_cast<double>(entry->second));
    }
    result_.curves["worst losses"].push_back(rest_);
    for (std::size_t i = 0; sums_.size() > 1 && i < sums_.size(); ++i)
      result_.curves["series losses"].push_back(sums_[i] / counts_[i]);
  }

 private:
  // The others have a sum of their own, since one wild loss would round them all away.
  void add(std::size_t sample, double loss) {
    constexpr std::size_t most_kept = 8;
    if (sums_.size() > 1) {
      const std::size_t series = trial_.samples->target_row(sample) % sums_.size();
      sums_[series] += loss;
      ++counts_[series];
    }
    if (std::isnan(loss) || (worst_.size() == most_kept && loss <= worst_.begin()->first)) {
      rest_ += loss;
      return;
    }
    worst_.emplace(loss, sample);
    if (worst_.size() > most_kept) rest_ += worst_.extract(worst_.begin()).key();
  }

  const results::Scoring& scoring_ = wanted_.scoring;
  const results::Measure& measure_ = results::measure_called(scoring_.measure);
  std::vector<double> losses_;
  std::multimap<double, std::size_t> worst_;
  double rest_ = 0;
  std::vector<double> sums_ = std::vector<double>(trial_.samples->layout().series);
  std::vector<double> counts_ = sums_;
};

}  // namespace

std::unique_ptr<Observer> observe(const Breakdown& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<BreakdownObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
