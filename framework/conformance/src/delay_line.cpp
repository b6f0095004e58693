#include <fmt/format.h>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

// Every value of a stream that is a delay line, latest first.
std::vector<double> signal_of(const Stream& stream) {
  std::vector<double> signal;
  for (std::size_t n = stream.samples(); n-- > 0;) {
    const std::span input =
        stream.inputs_from(n).first(n == 0 ? stream.form.dimension : stream.form.parts());
    signal.insert(signal.end(), input.begin(), input.end());
  }
  return signal;
}

// Blocks of the signal take turns with single samples, as where a row is missing.
void compare_in_place(const Subject& subject, std::size_t block) {
  Stream stream(subject);
  stream.make_delay_line();
  const std::vector<double> signal = signal_of(stream);
  const host::Form& form = subject.form;
  const Predictions expected = learn_all(subject, stream);
  const std::string context =
      fmt::format("With {} lags that are read in place, in blocks of {}", form.length(), block);

  const auto model = make_model(subject);
  for (std::size_t first = 0; first + block < length && model->reads_lines(); first += block + 1) {
    Predictions found(form, first, first + block);
    host::Lesson lesson = host::Lesson::in_step(
        std::span(signal).subspan((length - first - block) * form.parts(),
                                  form.dimension + (block - 1) * form.parts()),
        std::span(stream.targets).subspan(first * form.outputs, found.numbers.size()),
        found.numbers, form.outputs);
    lesson.is_on_line = true;
    model->learn(lesson);
    require_same(found, expected, context);
    require_same(learn(*model, stream, first + block, first + block + 1), expected, context);
  }
}

}  // namespace

Finding check_delay_line(const Subject& subject) {
  for (const std::size_t block : {1, 7, 150}) compare_in_place(subject, block);

  // A long filter may have code of its own.
  constexpr std::size_t many_lags = 35;
  const host::Form& form = subject.form;
  try {
    compare_in_place({subject.plugin, {many_lags * form.parts(), form.outputs, form.is_complex}},
                     60);
  } catch (const host::ModelError& error) {
    if (!error.refused()) throw;
  }
  return {};
}

}  // namespace kafbench::conformance
