#include <fmt/format.h>

#include "exercise.hpp"

namespace kafbench::conformance {

Finding check_hard_inputs(const Subject& subject) {
  struct Case {
    const char* name;
    double scale;  // as the host would measure it
    double (*input)(const Stream& usual, std::size_t index);
  };
  constexpr std::size_t samples = 2000;
  const Stream usual(subject, 1, samples);
  for (const Case& hard : {
           Case{"inputs that are all 0", 1, [](const Stream&, std::size_t) { return 0.0; }},
           Case{"a constant input", 1, [](const Stream&, std::size_t) { return 1000.0; }},
           Case{"four inputs repeated", 1,
                [](const Stream&s, std::size_t i) { return s.inputs[i % (4 * s.form.dimension)]; }},
           Case{"inputs in units of 1e12", 1e12,
                [](const Stream&s, std::size_t i) { return 1e12 * s.inputs[i]; }},
           Case{"inputs a billion from 0", 1,
                [](const Stream&s, std::size_t i) { return 1e9 + s.inputs[i]; }},
           Case{"a few inputs of 1e12", 1,
                [](const Stream&s, std::size_t i) { return i % 701 == 700 ? 1e12 : s.inputs[i]; }},
       }) {
    Stream stream = usual;
    for (std::size_t i = 0; i < stream.inputs.size(); ++i) stream.inputs[i] = hard.input(usual, i);
    if (subject.plugin.needs().lags) stream.make_delay_line();
    try {
      const auto model = make_model(subject, hard.scale);
      require_finite(learn(*model, stream, 0, samples), fmt::format("With {}", hard.name));
    } catch (const host::ModelError& error) {
      throw std::runtime_error(fmt::format("With {}, it said: {}", hard.name, error.what()));
    }
  }
  return {};
}

}  // namespace kafbench::conformance
