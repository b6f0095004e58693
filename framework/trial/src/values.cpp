#include <cmath>
#include <trial/values.hpp>

namespace kafbench::trial {

void gather_values(const pipeline::Samples& samples, std::span<const double> numbers,
                   std::vector<Complex>& values) {
  if (samples.outputs() == samples.layout().targets.size())
    return values.assign(numbers.begin(), numbers.end());
  values.clear();
  for (std::size_t at = 0; at < numbers.size();) {
    for (const pipeline::Output& output : samples.pipeline().outputs()) {
      if (output.lane.is_imaginary) {
        values.back().imag(numbers[at++]);
      } else {
        values.emplace_back(numbers[at++]);
      }
    }
  }
}

double scored_variance(const Trial& trial, std::size_t target) {
  const pipeline::Samples& samples = trial.samples_at(trial.split.first_scored);
  const std::vector<pipeline::Target>& targets = samples.layout().targets;
  const auto truth = [&](std::size_t n, std::size_t k) {
    return samples.table()
        ->columns[trial.ignores_truth ? targets[k].column : targets[k].scored()]
        .at(samples.target_row(n));
  };
  const results::Exam exam{
      .samples = trial.split.samples, .first_scored = trial.split.first_scored, .truth = truth};
  return exam.power(target).variance;
}

std::vector<double> output_scales(const Trial& trial) {
  const std::size_t targets = trial.samples->layout().targets.size();
  if (targets == 1) return {1};
  std::vector<double> scales;
  double logs = 0;
  double varying = 0;
  for (std::size_t k = 0; k < targets; ++k) {
    const double deviation = scales.emplace_back(std::sqrt(scored_variance(trial, k)));
    logs += deviation > 0 ? std::log(deviation) : 0;
    varying += deviation > 0 ? 1 : 0;
  }
  for (double& scale : scales) scale = scale > 0 ? std::exp(logs / varying) / scale : 1;
  return scales;
}

void find_squares(const results::Guesses& guesses, std::vector<double>& squares) {
  squares.resize(guesses.predictions.size() / guesses.scales.size());
  results::default_measure().find_losses({}, guesses, squares);
}

}  // namespace kafbench::trial
