#include "exercise.hpp"

#include <fmt/format.h>

#include <base/random.hpp>
#include <cmath>

namespace kafbench::conformance {

Stream::Stream(const Subject& subject, std::uint64_t seed, std::size_t samples)
    : form(subject.form) {
  base::Random random(seed);
  const double reach = 0.75 / std::sqrt(static_cast<double>(form.parts()));
  for (std::size_t n = 0; n < samples; ++n) {
    for (std::size_t l = 0; l < form.dimension; ++l)
      inputs.push_back(random.uniform(-reach, reach));
    for (std::size_t k = 0; k < form.outputs; ++k) targets.push_back(0.1 * random.normal());
  }
  if (subject.plugin.needs().lags) make_delay_line();
  for (std::size_t n = 0; n < samples; ++n) {
    const auto u = [&](std::size_t l) { return inputs_from(n)[l % form.dimension]; };
    for (std::size_t k = 0; k < form.outputs; ++k)
      targets[n * form.outputs + k] += std::sin(3 * u(k)) + u(k + 1) * u(k + 2);
  }
}

void Stream::make_delay_line() {
  for (std::size_t at = form.dimension; at < inputs.size(); at += form.dimension)
    std::copy_n(&inputs[at - form.dimension], form.dimension - form.parts(),
                &inputs[at] + form.parts());
}

Predictions::Predictions(const host::Form& of, std::size_t first_sample, std::size_t end)
    : form(of), first(first_sample), numbers((end - first) * form.outputs, std::nan("")) {}

Predictions Predictions::up_to(std::size_t end) const {
  Predictions head = *this;
  head.numbers.resize((end - first) * form.outputs);
  return head;
}

std::string Predictions::describe(std::size_t index, const char* noun) const {
  std::string text = fmt::format("the {} for sample {}", noun, first + index / form.outputs);
  if (form.targets() > 1)
    text += fmt::format(" and output {}", index % form.outputs / form.parts());
  if (!form.is_complex) return text;
  return fmt::format("the {} part of {}", index % 2 == 0 ? "real" : "imaginary", text);
}

std::unique_ptr<host::Model> make_model(const Subject& subject, double scale, std::uint64_t seed) {
  const host::Parameters& parameters = subject.plugin.parameters();
  return subject.plugin.create(
      host::resolve(parameters, host::GivenValues(parameters.size()), subject.form.length(), scale),
      subject.form, seed);
}

Predictions learn(host::Model& model, const Stream& stream, std::size_t first, std::size_t end,
                  std::size_t block) {
  Predictions predictions(stream.form, first, end);
  const std::size_t outputs = stream.form.outputs;
  for (std::size_t n = first; n < end; n += block) {
    model.process(stream.inputs_from(n), std::span(stream.targets).subspan(n * outputs),
                  std::span(predictions.numbers)
                      .subspan((n - first) * outputs, std::min(block, end - n) * outputs));
  }
  return predictions;
}

Predictions learn_all(const Subject& subject, const Stream& stream) {
  const auto model = make_model(subject);
  return learn(*model, stream, 0, stream.samples(), stream.samples());
}

void require_same(const Predictions& found, const Predictions& expected, std::string_view context) {
  const std::size_t offset = (found.first - expected.first) * found.form.outputs;
  for (std::size_t i = 0; i < found.numbers.size(); ++i) {
    const double number = found.numbers[i];
    const double wanted = expected.numbers.at(offset + i);
    if (number == wanted || (std::isnan(number) && std::isnan(wanted))) continue;
    throw std::runtime_error(
        fmt::format("{}, {} was {}, and not {}.", context, found.describe(i), number, wanted));
  }
}

void require_finite(const Predictions& predictions, std::string_view context) {
  for (std::size_t i = 0; i < predictions.numbers.size(); ++i) {
    if (std::isfinite(predictions.numbers[i])) continue;
    throw std::runtime_error(
        fmt::format("{}, {} was {}.", context, predictions.describe(i), predictions.numbers[i]));
  }
}

}  // namespace kafbench::conformance
