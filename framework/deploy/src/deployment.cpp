#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deploy/deployment.hpp>
#include <deploy/live_model.hpp>
#include <schedule/shape.hpp>

namespace kafbench::deploy {

Deployment::Deployment(host::Blueprint blueprint, const Signature& samples, const host::Shape& task,
                       double data_scale)
    : Blueprint(std::move(blueprint)),
      signature(samples),
      shape(task),
      scale(data_scale),
      model(make(shape)) {}

Deployment::Deployment(host::Blueprint blueprint, const Signature& samples, bool is_whole,
                       double data_scale)
    : Deployment(std::move(blueprint), samples, host::Shape{samples.form(is_whole)}, data_scale) {
  for (std::size_t k = 0; k < samples.outputs; ++k)
    targets.push_back({k * samples.target_parts(), samples.target_parts()});
}

Deployment::Deployment(host::Blueprint blueprint, const pipeline::Layout& layout, double data_scale)
    : Deployment(std::move(blueprint), signature_of(layout), schedule::shape_of(layout),
                 data_scale) {
  std::size_t first = 0;
  for (const pipeline::Target& target : layout.targets) {
    targets.push_back({first, layout.parts(target)});
    first += layout.parts(target);
  }
}

Deployment Deployment::twin() const {
  Deployment other(*this, signature, shape, scale);
  other.model->load(model->save());
  other.learned = learned;
  other.targets = targets;
  return other;
}

void Deployment::start_intervals(schedule::Intervals::State state) {
  if (signature.has_complex_targets)
    throw std::invalid_argument("a model with complex answers has no intervals");
  intervals.emplace(std::move(state), shape.outputs, shape.rows_ahead,
                    track ? track->feed.layout().bounds : pipeline::Bounds());
}

void Deployment::set_interval(double level) {
  intervals ? intervals->set_level(level) : start_intervals({level});
  for (const auto& lead : longer_leads) lead->deployment().set_interval(level);
}

void Deployment::thaw() {
  if (track) track->is_frozen = false;
  for (const auto& lead : longer_leads) lead->deployment().thaw();
}

std::string Deployment::describe_wrapping() const {
  std::vector<std::string> phrases;
  if (signature.is_complex() && !shape.is_complex)
    phrases.emplace_back("on real and imaginary parts");
  if (models() > 1) phrases.push_back(fmt::format("as a model for each of {} outputs", models()));
  return fmt::to_string(fmt::join(phrases, ", "));
}

Signature signature_of(const pipeline::Layout& layout) {
  return {layout.inputs.size() * layout.embedding, layout.targets.size(),
          layout.is_complex || layout.has_complex_input(),
          layout.is_complex || layout.has_complex_target()};
}

}  // namespace kafbench::deploy
