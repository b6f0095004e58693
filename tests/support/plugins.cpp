#include "support/plugins.hpp"

#include <algorithm>
#include <base/random.hpp>
#include <cmath>
#include <datasets/moments.hpp>

#include "support/files.hpp"

namespace kafbench::test {

const host::Registry& shipped_plugins() {
  static const host::Registry registry({build_directory() / "lib/kafbench/plugins"});
  return registry;
}

const host::Registry& all_plugins() {
  static const host::Registry registry(
      {build_directory() / "lib/kafbench/plugins", build_directory() / "fixtures/probe"});
  return registry;
}

std::vector<std::string> ids_that_take(const host::Form& form) {
  std::vector<std::string> ids;
  for (const auto& [id, plugin] : shipped_plugins().plugins()) {
    if ((!form.is_complex || plugin->takes_complex()) && plugin->form_of_one(form) == form)
      ids.push_back(id);
  }
  return ids;
}

Stream Stream::output(std::size_t place) const {
  Stream one{dimension, inputs};
  for (std::size_t i = place; i < targets.size(); i += outputs) one.targets.push_back(targets[i]);
  return one;
}

Stream mixed_stream(const host::Form& form, std::size_t samples, std::uint64_t seed) {
  base::Random random(seed);
  Stream stream{
      .dimension = form.dimension, .outputs = form.outputs, .is_complex = form.is_complex};
  for (std::size_t n = 0; n < samples; ++n) {
    for (std::size_t l = 0; l < form.dimension; ++l) stream.inputs.push_back(random.uniform(-1, 1));
    const auto u = [&](std::size_t l) { return stream.input(n)[l % form.dimension]; };
    for (std::size_t k = 0; k < form.outputs; ++k) {
      stream.targets.push_back(std::sin((2 + 0.1 * static_cast<double>(k)) * u(k)) +
                               u(k + 1) * u(k + 2) / 2 + 0.05 * random.normal());
    }
  }
  return stream;
}

Stream smooth_stream(std::size_t samples, std::uint64_t seed, std::size_t dimension) {
  base::Random random(seed);
  Stream stream{dimension, std::vector<double>(samples * dimension)};
  for (std::size_t n = 0; n < samples; ++n) {
    const double x = stream.inputs[n * dimension] = random.uniform(-1, 1);
    const double y = stream.inputs[n * dimension + 1] = random.uniform(-1, 1);
    stream.targets.push_back(std::sin(3 * x) + x * y + y / 2 + 0.05 * random.normal());
  }
  return stream;
}

Stream line_stream(std::size_t samples, std::size_t taps, std::uint64_t seed) {
  base::Random random(seed);
  std::vector<double> signal{0};
  while (signal.size() < samples + taps)
    signal.push_back(0.6 * signal.back() + 0.4 * random.normal());
  Stream stream{taps};
  for (std::size_t n = 0; n < samples; ++n) {
    double target = 0.01 * random.normal();
    double weight = 1;
    for (std::size_t l = 0; l < taps; ++l, weight *= -0.9)
      target += weight * stream.inputs.emplace_back(signal[n + taps - l]);
    stream.targets.push_back(target);
  }
  return stream;
}

host::Values values_of(const host::Plugin& plugin, const Settings& settings, std::size_t dimension,
                       double scale) {
  const host::Parameters& parameters = plugin.parameters();
  host::GivenValues given(parameters.size());
  for (const Setting& setting : settings) {
    const auto index =
        std::ranges::find(parameters, setting.name, &host::Parameter::name) - parameters.begin();
    const auto& choices = parameters.at(index).choices;
    const auto choice = std::ranges::find(choices, setting.choice) - choices.begin();
    given[index] =
        setting.choice.empty() ? setting.numbers : host::Value{static_cast<double>(choice)};
    if (!parameters[index].accepts(given[index]->at(0)))
      throw std::invalid_argument("bad " + setting.name);
  }
  return host::resolve(parameters, given, dimension, scale);
}

std::unique_ptr<host::Model> make_model(const std::string& id, const Settings& settings,
                                        const host::Form& form, double scale) {
  const host::Plugin& plugin = *all_plugins().plugins().at(id);
  return plugin.create(values_of(plugin, settings, form.length(), scale), form, 7);
}

std::vector<double> process(host::Model& model, const Stream& stream) {
  std::vector<double> predictions(stream.targets.size());
  model.process(stream.inputs, stream.targets, predictions);
  return predictions;
}

std::vector<double> process(const std::string& id, const Settings& settings, const Stream& stream,
                            double scale) {
  const auto model = make_model(id, settings, stream.form(), scale);
  return process(*model, stream);
}

double normalised_error(const Stream& stream, const std::vector<double>& predictions,
                        std::size_t first) {
  datasets::Moments squares;
  datasets::Moments targets;
  for (std::size_t n = first; n < predictions.size(); ++n) {
    squares.add(std::pow(stream.targets[n] - predictions[n], 2));
    targets.add(stream.targets[n]);
  }
  return squares.mean() / targets.variance();
}

}  // namespace kafbench::test
