#include <algorithm>
#include <bit>
#include <deploy/opening.hpp>
#include <pipeline/scale.hpp>

namespace kafbench::deploy {
namespace {

void start_afresh(Deployment& deployment, Opening& opening, double scale) {
  host::Values values = deployment.values;
  for (const std::size_t i : opening.parameters)
    values[i] = deployment.plugin->parameters()[i].default_for(deployment.shape.length(), scale);
  auto model = host::Blueprint{deployment.plugin, values, deployment.seed}.make(deployment.shape);
  std::vector<double> unused(opening.targets.size());
  model->process(opening.inputs, opening.targets, unused);
  deployment.model = std::move(model);
  deployment.values = std::move(values);
  deployment.scale = scale;
  opening.has_scale = true;
}

}  // namespace

std::vector<std::size_t> scale_followers(const host::Parameters& parameters,
                                         const host::GivenValues& given, bool is_complex) {
  std::vector<std::size_t> followers;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].scale_power != 0 && !given[i] &&
        host::has_effect(parameters, i, given, is_complex))
      followers.push_back(i);
  }
  return followers;
}

bool answer_without_scale(const Deployment& deployment, std::span<double> predictions) {
  if (!deployment.opening || deployment.opening->has_scale) return false;
  const std::vector<double>& targets = deployment.opening->targets;
  const std::size_t outputs = deployment.shape.outputs;
  const std::size_t count = targets.size() / outputs;
  std::vector<double> means(outputs);
  for (std::size_t i = 0; i < targets.size(); ++i)
    means[i % outputs] += targets[i] / static_cast<double>(count);
  for (std::size_t i = 0; i < predictions.size(); ++i) predictions[i] = means[i % outputs];
  return true;
}

void extend_opening(Deployment& deployment, std::span<const double> input,
                    std::span<const double> targets) {
  if (!deployment.opening) return;
  Opening& opening = *deployment.opening;
  std::vector<double>& inputs = opening.inputs;
  const bool has_moved =
      !inputs.empty() && !std::ranges::equal(input, std::span(inputs).last(input.size()));
  const auto samples = [&] { return inputs.size() / input.size(); };
  // However long the inputs stand still, they fill only half of it.
  if (!opening.has_scale && samples() > opening.length / 2) {
    inputs.erase(inputs.begin(), inputs.begin() + std::ssize(input));
    opening.targets.erase(opening.targets.begin(), opening.targets.begin() + std::ssize(targets));
  }
  inputs.insert(inputs.end(), input.begin(), input.end());
  opening.targets.insert(opening.targets.end(), targets.begin(), targets.end());

  const bool is_whole = samples() >= opening.length;
  if (opening.has_scale ? is_whole || std::has_single_bit(samples()) : has_moved) {
    if (const auto scale = pipeline::measure_scale(inputs, input.size()))
      start_afresh(deployment, opening, *scale);
  }
  if (is_whole && opening.has_scale) deployment.opening.reset();
}

std::optional<double> ScaleWatch::see(std::span<const double> inputs, std::size_t dimension,
                                      double scale) {
  constexpr std::size_t points = 128;
  constexpr std::size_t longest_stride = 64;
  constexpr double far = 5;
  const std::size_t count = inputs.size() / dimension;
  for (; next_ < count && !has_told_; next_ += stride_) {
    const std::span input = inputs.subspan(next_ * dimension, dimension);
    points_.insert(points_.end(), input.begin(), input.end());
    if (points_.size() < points * dimension) continue;
    const std::optional<double> recent = pipeline::measure_scale(points_, dimension);
    points_.clear();
    stride_ = std::min(2 * stride_, longest_stride);
    has_told_ = recent > far * scale;
    if (has_told_) return recent;
  }
  next_ -= std::min(next_, count);
  return std::nullopt;
}

}  // namespace kafbench::deploy
