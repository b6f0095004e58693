// The distance of a linear model's weights from the true ones: the mean-square deviation, or MSD.
//
// A plugin has no way to hand over its weights, and needs none. If it computes f(u) = wᵀu + b, then
// wᵢ = f(eᵢ) − f(0) at the unit vector eᵢ. Whether it does is seen from other inputs.
//
// A complex input has two unit vectors, 1 and j, and the mean of their squared errors counts. For
// f(u) = wu + vu* that is |w − w₀|² + |v|², so a widely linear model, and one that is given real
// and imaginary parts, are charged for the weights that the system does not have.
#include <cmath>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

// A model as an affine function of the numbers in its input.
class Slopes {
 public:
  Slopes(host::Model& model, const pipeline::Samples& samples)
      : model_(model),
        samples_(samples),
        dimension_(samples.dimension()),
        biases_(predict(std::vector<double>(dimension_))),
        slopes_(biases_.size() * dimension_) {
    constexpr std::size_t most = 64;
    std::vector<double> units;
    for (std::size_t first = 0; first < dimension_; first += most) {
      const std::size_t count = std::min(most, dimension_ - first);
      units.assign(count * dimension_, 0);
      for (std::size_t i = 0; i < count; ++i) units[i * dimension_ + first + i] = 1;
      const std::vector<Complex> values = predict(units);
      for (std::size_t k = 0; k < biases_.size(); ++k) {
        for (std::size_t i = 0; i < count; ++i)
          slopes_[k * dimension_ + first + i] = values[i * biases_.size() + k] - biases_[k];
      }
    }
  }

  [[nodiscard]] const std::vector<Complex>& all() const { return slopes_; }

  // The tolerance leaves room for a model in single precision.
  [[nodiscard]] bool hold_at(const std::vector<double>& input) const {
    const auto size_of = [](Complex value) {
      return std::abs(value.real()) + std::abs(value.imag());
    };
    const std::vector<Complex> values = predict(input);
    for (std::size_t k = 0; k < values.size(); ++k) {
      Complex expected = biases_[k];
      double size = size_of(biases_[k]);
      for (std::size_t i = 0; i < dimension_; ++i) {
        expected += slopes_[k * dimension_ + i] * input[i];
        size += (size_of(slopes_[k * dimension_ + i]) + size_of(biases_[k])) * std::abs(input[i]);
      }
      if (!(size_of(values[k] - expected) <= 1e-5 * size)) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] std::vector<Complex> predict(const std::vector<double>& inputs) const {
    std::vector<double> numbers(inputs.size() / dimension_ * samples_.outputs(),
                                datasets::no_value);
    model_.predict(inputs, numbers);
    std::vector<Complex> values;
    gather_values(samples_, numbers, values);
    return values;
  }

  host::Model& model_;
  const pipeline::Samples& samples_;
  std::size_t dimension_;
  std::vector<Complex> biases_;  // for each target
  std::vector<Complex> slopes_;
};

// Empty if the model is not linear.
std::optional<double> weight_error(host::Model& model, const Trial& trial,
                                   const WeightError& wanted, std::size_t bin) {
  const pipeline::Samples& samples = *trial.samples;
  const Slopes slopes(model, samples);

  // A kernel model is flat far from its data, so one probe is an input that it has just learned.
  pipeline::Block recent;
  samples.read(std::min(wanted.bin_edges[bin + 1], trial.split.learned) - 1, 1, recent);
  std::vector<double> other(samples.dimension());
  for (std::size_t i = 0; i < other.size(); ++i) other[i] = -1.7 * std::cos(static_cast<double>(i));
  if (!slopes.hold_at(recent.inputs) || !slopes.hold_at(other)) return std::nullopt;
  return weight_error_of(slopes.all(), samples, wanted, bin);
}

class WeightObserver final : public ObserverOf<WeightError> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] std::vector<schedule::Course::Point> pauses(
      const schedule::Course& course, const host::Model& /*model*/) const override {
    std::vector<schedule::Course::Point> points;
    for (const std::size_t edge : std::span(wanted_.bin_edges).subspan(1))
      points.push_back(course.before(edge));
    return points;
  }

  void look(host::Model& model, std::size_t bin) override {
    if (curve_.empty()) return;
    const std::optional<double> squares = weight_error(model, trial_, wanted_, bin);
    curve_[bin] = squares.value_or(datasets::no_value);
    if (!squares) curve_.clear();
  }

  void finish(host::Model& /*model*/) override {
    if (!curve_.empty()) result_.outcome.figures.set("msd", curve_.back());
  }

 private:
  results::Curve& curve_ = new_curve("msd", wanted_.bin_edges.size() - 1);
};

}  // namespace

double weight_error_of(std::span<const Complex> slopes, const pipeline::Samples& samples,
                       const WeightError& wanted, std::size_t bin) {
  const std::size_t stride = slopes.size() + 1;
  const std::span truth =
      std::span(wanted.true_weights)
          .subspan(wanted.true_weights.size() > stride ? bin * stride : 0, stride);
  double squares = truth.back().real();
  for (std::size_t first = 0; first < slopes.size(); first += samples.dimension()) {
    for (std::size_t i = 0; i < samples.dimension(); ++i) {
      const bool has_parts = samples.pipeline().input_of(i).is_complex;
      if (!has_parts && samples.pipeline().slots()[i].is_imaginary) continue;  // it is always 0
      const double unit = samples.unit_of_input(i);
      squares += std::norm((unit > 0 ? slopes[first + i] / unit : 0) - truth[first + i]) *
                 (has_parts ? 0.5 : 1);
    }
  }
  return squares;
}

std::unique_ptr<Observer> observe(const WeightError& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<WeightObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
