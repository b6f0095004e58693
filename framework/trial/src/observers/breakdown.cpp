#include <map>

#include "scored_losses.hpp"

namespace kafbench::trial {
namespace {

class BreakdownObserver final : public ObserverOfLosses<Breakdown> {
 public:
  using ObserverOfLosses::ObserverOfLosses;

  void finish(host::Model& /*model*/) override {
    for (const auto& [loss, sample] : worst_) {
      result_.curves["worst losses"].push_back(loss);
      result_.curves["worst samples"].push_back(static_cast<double>(sample));
    }
    result_.curves["worst losses"].push_back(rest_);
    for (std::size_t i = 0; sums_.size() > 1 && i < sums_.size(); ++i)
      result_.curves["series losses"].push_back(sums_[i] / counts_[i]);
  }

 private:
  void take(std::size_t first, std::span<const double> losses) override {
    sums_.resize(trial_.samples->layout().series);
    counts_.resize(sums_.size());
    for (std::size_t i = 0; i < losses.size(); ++i) add(first + i, losses[i]);
  }

  // The others have a sum of their own, since one wild loss would round them all away.
  void add(std::size_t sample, double loss) {
    constexpr std::size_t most_kept = 8;
    if (sums_.size() > 1) {
      const std::size_t series = trial_.samples->target_row(sample) % sums_.size();
      sums_[series] += loss;
      ++counts_[series];
    }
    if (std::isnan(loss) || (worst_.size() == most_kept && loss <= worst_.rbegin()->first)) {
      rest_ += loss;
      return;
    }
    worst_.emplace(loss, sample);
    if (worst_.size() > most_kept) rest_ += worst_.extract(std::prev(worst_.end())).key();
  }

  std::multimap<double, std::size_t, std::greater<>> worst_;
  double rest_ = 0;
  std::vector<double> sums_;  // for each series
  std::vector<double> counts_;
};

}  // namespace

std::unique_ptr<Observer> observe(const Breakdown& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<BreakdownObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
