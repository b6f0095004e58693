#include <results/welch.hpp>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class SpectrumObserver final : public ObserverOf<Spectrum> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    if (batch.first < trial_.split.first_scored) return;  // a batch is never on both sides
    const pipeline::Samples& samples = trial_.samples_at(batch.first);
    while (outputs_.size() < wanted_.outputs)
      outputs_.emplace_back(wanted_.length, samples.layout().series);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const std::size_t row = samples.target_row(batch.first + i);
      for (std::size_t k = 0, at = i * batch.outputs(); k < outputs_.size(); ++k, ++at)
        outputs_[k].add(row, batch.truths[at] - batch.predictions[at]);
    }
  }

  void finish(host::Model& /*model*/) override {
    auto next = densities_.begin();
    for (const results::Welch& output : outputs_)
      next = std::ranges::copy(output.density(), next).out;
  }

 private:
  results::Curve& densities_ = new_curve("spectrum", wanted_.length* wanted_.outputs);
  std::vector<results::Welch> outputs_;
};

}  // namespace

std::unique_ptr<Observer> observe(const Spectrum& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<SpectrumObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
