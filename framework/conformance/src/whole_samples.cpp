// A model that loses part of each sample can keep every other promise. These checks change one
// number of each sample at a time, and look for the change in the predictions.
#include <fmt/format.h>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

// The usual stream, and a way to see what each of its numbers does.
class Sensitivity {
 public:
  explicit Sensitivity(const Subject& subject)
      : subject_(subject), stream_(subject), usual_(learn_all(subject, stream_)) {
    require_finite(usual_, "On ordinary samples");
  }

  // Whether any prediction depends on this number of the inputs.
  [[nodiscard]] bool uses_input(std::size_t place) const {
    return learn_all(subject_, with_others(&Stream::inputs, place, subject_.form.dimension))
               .numbers != usual_.numbers;
  }

  // Whether the predictions of this number of the targets depend on its earlier values.
  [[nodiscard]] bool learns_target(std::size_t place) const {
    const std::size_t outputs = subject_.form.outputs;
    const Predictions found = learn_all(subject_, with_others(&Stream::targets, place, outputs));
    for (std::size_t i = place; i < found.numbers.size(); i += outputs) {
      if (found.numbers[i] != usual_.numbers[i]) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] Stream with_others(std::vector<double> Stream::*numbers, std::size_t place,
                                   std::size_t stride) const {
    const Stream other(subject_, 2);
    Stream changed = stream_;
    for (std::size_t i = place; i < (other.*numbers).size(); i += stride)
      (changed.*numbers)[i] = (other.*numbers)[i];
    return changed;
  }

  const Subject& subject_;
  Stream stream_;
  Predictions usual_;
};

void require_variances(const Subject& subject) {
  const Stream stream(subject);
  const auto model = make_model(subject);
  learn(*model, stream, 0, length / 2);
  if (!model->has_variance()) return;
  Predictions variances(subject.form, length / 2, length);
  model->predict_variance(stream.inputs_from(length / 2), variances.numbers);
  for (std::size_t i = 0; i < variances.numbers.size(); ++i) {
    if (variances.numbers[i] >= 0) continue;
    throw std::runtime_error(fmt::format("On ordinary samples, {} was {}.",
                                         variances.describe(i, "variance"), variances.numbers[i]));
  }
}

}  // namespace

// A model may leave out an input, or learn nothing. It may not do so for one part of a value alone.
Finding check_imaginary_parts(const Subject& subject) {
  const Sensitivity model(subject);
  const auto require_both = [](bool has_real, bool has_imaginary, const std::string& fault) {
    if (has_real == has_imaginary) return;
    throw std::runtime_error(fmt::format(fmt::runtime(fault), has_real ? "imaginary" : "real"));
  };
  for (std::size_t l = 0; l < dimension; ++l) {
    require_both(model.uses_input(2 * l), model.uses_input(2 * l + 1),
                 fmt::format("No prediction depends on the {{}} part of input {}.", l));
  }
  for (std::size_t k = 0; k < subject.form.targets(); ++k) {
    require_both(model.learns_target(2 * k), model.learns_target(2 * k + 1),
                 "The {0} parts of its predictions do not depend on the {0} parts of the targets.");
  }
  return {};
}

Finding check_each_output(const Subject& subject) {
  const Sensitivity model(subject);
  const std::size_t parts = subject.form.parts();
  const bool learns_alone =
      Sensitivity({subject.plugin, {subject.form.dimension, parts, parts == 2}}).learns_target(0);
  for (std::size_t k = 0; learns_alone && k < subject.form.targets(); ++k) {
    if (model.learns_target(k * parts)) continue;
    throw std::runtime_error(
        fmt::format("The predictions of output {} do not depend on its own targets.", k));
  }
  require_variances(subject);
  return {};
}

}  // namespace kafbench::conformance
