// How much a model leans on each input of the layout: the root mean square by which its predictions
// move when that input is shuffled among some samples. It needs no target, and suits any algorithm.
// A baseline has none, and nor has a model of very many inputs.
#include <base/random.hpp>
#include <cmath>
#include <numeric>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

results::Curve measure_influence(host::Model& model, const Trial& trial,
                                 std::vector<std::size_t> chosen) {
  constexpr std::size_t most_samples = 200;
  constexpr std::size_t most_inputs = 200;
  const pipeline::Layout& layout = trial.samples->layout();
  if (trial.plugin->ignores_inputs() || layout.inputs.size() > most_inputs) return {};
  base::Random(0).shuffle(std::span(chosen));
  chosen.resize(std::min(chosen.size(), most_samples));
  std::vector<double> inputs;
  pipeline::Block block;
  for (const std::size_t sample : chosen) {
    trial.samples_at(sample).read(sample, 1, block);
    inputs.insert(inputs.end(), block.inputs.begin(), block.inputs.end());
  }
  const std::size_t dimension = trial.samples->dimension();
  const std::vector<double> scales = output_scales(trial);
  const auto predict = [&](const std::vector<double>& all) {
    std::vector<double> numbers(chosen.size() * trial.samples->outputs(), datasets::no_value);
    model.predict(all, numbers);
    std::vector<Complex> values;
    gather_values(*trial.samples, numbers, values);
    return values;
  };
  const std::vector<Complex> usual = predict(inputs);

  results::Curve influence;
  const std::vector<std::size_t> firsts = layout.first_slots();
  std::vector<double> squares;
  for (std::size_t i = 0; i < layout.inputs.size(); ++i) {
    std::vector<double> shuffled = inputs;
    for (std::size_t n = 0; n < chosen.size(); ++n)
      std::copy_n(&inputs[(n + 1) % chosen.size() * dimension + firsts[i]],
                  firsts[i + 1] - firsts[i], &shuffled[n * dimension + firsts[i]]);
    find_squares({0, usual, predict(shuffled), scales}, squares);
    influence.push_back(std::sqrt(std::accumulate(squares.begin(), squares.end(), 0.0) /
                                  static_cast<double>(chosen.size())));
  }
  return influence;
}

class InfluenceObserver final : public ObserverOf<Influence> {
 public:
  using ObserverOf::ObserverOf;

  void finish(host::Model& model) override {
    result_.curves["influence"] = measure_influence(model, trial_, wanted_.samples);
  }
};

}  // namespace

std::unique_ptr<Observer> observe(const Influence& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<InfluenceObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
