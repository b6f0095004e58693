// The distance of a linear model's weights from the true ones: the mean-square deviation, or MSD.
//
// A plugin has no way to hand over its weights, and needs none. If it computes f(u) = wᵀu + b, then
// wᵢ = f(eᵢ) − f(0) at the unit vector eᵢ. Whether it does is seen from other inputs.
#include <cmath>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

double prediction_at(host::Model& model, const std::vector<double>& input) {
  double prediction = datasets::no_value;
  model.predict(input, {&prediction, 1});
  return prediction;
}

std::vector<double> read_weights(host::Model& model, std::size_t dimension, double bias) {
  constexpr std::size_t most = 64;
  std::vector<double> weights(dimension, datasets::no_value);
  std::vector<double> units;
  for (std::size_t first = 0; first < dimension; first += most) {
    const std::size_t count = std::min(most, dimension - first);
    units.assign(count * dimension, 0);
    for (std::size_t i = 0; i < count; ++i) units[i * dimension + first + i] = 1;
    model.predict(units, std::span(weights).subspan(first, count));
  }
  for (double& weight : weights) weight -= bias;
  return weights;
}

// The tolerance leaves room for a model in single precision.
bool is_linear_at(host::Model& model, const std::vector<double>& input,
                  const std::vector<double>& weights, double bias) {
  double expected = bias;
  double size = std::abs(bias);
  for (std::size_t i = 0; i < input.size(); ++i) {
    expected += weights[i] * input[i];
    size += (std::abs(weights[i]) + std::abs(bias)) * std::abs(input[i]);
  }
  return std::abs(prediction_at(model, input) - expected) <= 1e-5 * size;
}

// Empty if the model is not linear.
std::optional<double> weight_error(host::Model& model, const Trial& trial,
                                   const WeightError& wanted, std::size_t bin) {
  const pipeline::Samples& samples = *trial.samples;
  const std::size_t dimension = samples.layout().dimension();
  const double bias = prediction_at(model, std::vector<double>(dimension));
  const std::vector<double> weights = read_weights(model, dimension, bias);

  // A kernel model is flat far from its data, so one probe is an input that it has just learned.
  pipeline::Block recent;
  samples.read(std::min(wanted.bin_edges[bin + 1], trial.split.learned) - 1, 1, recent);
  std::vector<double> other(dimension);
  for (std::size_t i = 0; i < dimension; ++i) other[i] = -1.7 * std::cos(static_cast<double>(i));
  if (!is_linear_at(model, recent.inputs, weights, bias) ||
      !is_linear_at(model, other, weights, bias))
    return std::nullopt;
  return weight_error_of(weights, samples, wanted, bin);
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

double weight_error_of(std::span<const double> weights, const pipeline::Samples& samples,
                       const WeightError& wanted, std::size_t bin) {
  const std::size_t stride = weights.size() + 1;
  const std::span truth =
      std::span(wanted.true_weights)
          .subspan(wanted.true_weights.size() > stride ? bin * stride : 0, stride);
  double squares = truth.back();
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double unit = samples.unit_of_input(i);
    squares += std::pow((unit > 0 ? weights[i] / unit : 0) - truth[i], 2);
  }
  return squares;
}

std::unique_ptr<Observer> observe(const WeightError& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<WeightObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
