#include "exercise.hpp"

#include <fmt/format.h>

#include <base/random.hpp>
#include <cmath>

namespace kafbench::conformance {

Stream::Stream(std::uint64_t seed, std::size_t samples) {
  base::Random random(seed);
  for (std::size_t n = 0; n < samples; ++n) {
    for (std::size_t l = 0; l < dimension; ++l) inputs.push_back(random.uniform(-0.75, 0.75));
    const auto u = inputs_from(n);
    targets.push_back(std::sin(3 * u[0]) + u[1] * u[2] + 0.1 * random.normal());
  }
}

std::unique_ptr<host::Model> make_model(const host::Plugin& plugin, double scale,
                                        std::uint64_t seed) {
  const host::Parameters& parameters = plugin.parameters();
  return plugin.create(
      host::resolve(parameters, host::GivenValues(parameters.size()), dimension, scale), dimension,
      seed);
}

Predictions learn(host::Model& model, const Stream& stream, std::size_t first, std::size_t end,
                  std::size_t block) {
  Predictions predictions(end - first, std::nan(""));
  for (std::size_t n = first; n < end; n += block) {
    model.process(stream.inputs_from(n), std::span(stream.targets).subspan(n),
                  std::span(predictions).subspan(n - first, std::min(block, end - n)));
  }
  return predictions;
}

Predictions learn_all(const host::Plugin& plugin, const Stream& stream) {
  const auto model = make_model(plugin);
  return learn(*model, stream, 0, stream.targets.size(), stream.targets.size());
}

void require_same(std::span<const double> found, std::span<const double> expected,
                  std::string_view context, std::size_t offset) {
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double wanted = expected[offset + i];
    if (found[i] == wanted || (std::isnan(found[i]) && std::isnan(wanted))) continue;
    throw std::runtime_error(fmt::format("{}, the prediction for sample {} was {}, and not {}.",
                                         context, offset + i, found[i], wanted));
  }
}

void require_finite(const Predictions& predictions, std::string_view context) {
  for (std::size_t n = 0; n < predictions.size(); ++n) {
    if (std::isfinite(predictions[n])) continue;
    throw std::runtime_error(
        fmt::format("{}, the prediction for sample {} was {}.", context, n, predictions[n]));
  }
}

}  // namespace kafbench::conformance
