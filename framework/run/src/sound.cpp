#include <cmath>
#include <run/sound.hpp>
#include <workers/pool.hpp>

namespace kafbench::run {

double sample_rate_of(const suite::Suite& suite, const suite::Dataset& dataset) {
  return suite.presentation.sample_rate.value_or(dataset.sample_rate);
}

std::string why_no_sound(const suite::Suite& suite, const suite::Dataset& dataset) {
  if (sample_rate_of(suite, dataset) == 0)
    return "it is not from a sound file; give its rate, as in sample_rate = 16000 under [report]";
  if (dataset.layout.has_complex_values()) return "its signals are complex";
  if (dataset.layout.series > 1) return "it has several series";
  if (suite.protocol.kind == results::ProtocolKind::five_by_two || dataset.is_shuffled)
    return "its rows are shuffled";
  return "";
}

datasets::Channels residual_of(trial::Trial trial, workers::Options options) {
  trial.observations = {trial::Residual{}};
  options.cache.clear();
  results::Curve left;
  workers::TrialPool pool(options, [] {});
  pool.submit(trial, [&](trial::TrialResult result) {
    if (result.outcome.status != results::Status::ok)
      throw std::runtime_error(result.outcome.cause);
    left = std::move(result.curves.at("residual"));
  });
  pool.finish();

  const pipeline::Samples& samples = *trial.samples;
  const std::vector<pipeline::Target>& targets = samples.layout().targets;
  datasets::Channels channels;
  for (std::size_t k = 0; k < targets.size(); ++k) {
    std::vector<double>& channel =
        channels.emplace_back(samples.table()->columns[targets[k].column].values);
    for (std::size_t n = 0; n < trial.split.samples; ++n) {
      if (const double value = left[n * targets.size() + k]; !std::isnan(value))
        channel[samples.target_row(n)] = value;
    }
    std::ranges::replace_if(
        channel, [](double value) { return std::isnan(value); }, 0);
  }
  return channels;
}

}  // namespace kafbench::run
