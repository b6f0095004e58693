#include <host/baseline.hpp>

namespace kafbench::host {

std::unique_ptr<Model> Blueprint::make(const Shape& shape) const {
  return role == Role::learner ? plugin->create(values, shape.dimension, seed)
                               : make_baseline(*this, shape);
}

}  // namespace kafbench::host
