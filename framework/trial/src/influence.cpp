#include "influence.hpp"

#include <base/random.hpp>
#include <numeric>

namespace kafbench::trial {

results::Curve measure_influence(host::Model& model, const Trial& trial) {
  constexpr std::size_t most_samples = 200;
  constexpr std::size_t most_inputs = 200;
  const pipeline::Layout& layout = trial.samples->layout();
  if (trial.excerpt.empty() || trial.plugin->ignores_inputs() || layout.inputs.size() > most_inputs)
    return {};
  std::vector<std::size_t> chosen = trial.excerpt;
  base::Random(0).shuffle(std::span(chosen));
  chosen.resize(std::min(chosen.size(), most_samples));
  std::vector<double> inputs;
  pipeline::Block block;
  for (const std::size_t sample : chosen) {
    trial.samples_at(sample).read(sample, 1, block);
    inputs.insert(inputs.end(), block.inputs.begin(), block.inputs.end());
  }
  std::vector<double> usual(chosen.size(), datasets::no_value);
  model.predict(inputs, usual);

  results::Curve influence;
  std::vector<double> moved = usual;
  for (std::size_t first = 0; first < layout.dimension(); first += layout.embedding) {
    std::vector<double> shuffled = inputs;
    for (std::size_t n = 0; n < chosen.size(); ++n)
      std::copy_n(&inputs[(n + 1) % chosen.size() * layout.dimension() + first], layout.embedding,
                  &shuffled[n * layout.dimension() + first]);
    model.predict(shuffled, moved);
    const double squares =
        std::inner_product(usual.begin(), usual.end(), moved.begin(), 0.0, std::plus(),
                           [](double a, double b) { return (a - b) * (a - b); });
    influence.push_back(std::sqrt(squares / static_cast<double>(chosen.size())));
  }
  return influence;
}

}  // namespace kafbench::trial
