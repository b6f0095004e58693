#include <utility>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class PowerObserver final : public ObserverOf<SignalPower> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const std::vector<std::size_t>& edges = wanted_.bin_edges;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      squares_ += batch.truths[i] * batch.truths[i];
      if (batch.first + i + 1 < edges[bin_ + 1]) continue;
      powers_[bin_] =
          std::exchange(squares_, 0) / static_cast<double>(edges[bin_ + 1] - edges[bin_]);
      ++bin_;
    }
  }

 private:
  results::Curve& powers_ = new_curve("power", wanted_.bin_edges.size() - 1);
  std::size_t bin_ = 0;
  double squares_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const SignalPower& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<PowerObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
