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
      for (std::size_t k = 0; k < batch.outputs(); ++k)
        squares_ += std::norm(batch.scales[k] * batch.truths[i * batch.outputs() + k]) /
                    static_cast<double>(batch.outputs());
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
