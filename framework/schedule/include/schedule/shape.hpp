#pragma once

#include <host/blueprint.hpp>
#include <pipeline/layout.hpp>

namespace kafbench::schedule {

/// What a model must know of its samples.
inline host::Shape shape_of(const pipeline::Layout& layout) {
  return {{layout.dimension(), layout.outputs().size(), layout.is_complex},
          layout.steps_ahead(),
          layout.series};
}

}  // namespace kafbench::schedule
