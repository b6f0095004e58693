#include <host/baseline.hpp>
#include <host/blueprint.hpp>
#include <host/outputs.hpp>

namespace kafbench::host {

std::unique_ptr<Model> Blueprint::make(const Shape& shape) const {
  const Shape one{plugin->form_of_one(shape), shape.rows_ahead, shape.series};
  const auto make_one = [&] {
    return role == Role::learner ? plugin->create(values, one, seed) : make_baseline(*this, one);
  };
  if (one.outputs == shape.outputs) return make_one();
  std::vector<std::unique_ptr<Model>> models;
  while (models.size() * one.outputs < shape.outputs) models.push_back(make_one());
  return join_outputs(std::move(models), one.outputs);
}

}  // namespace kafbench::host
