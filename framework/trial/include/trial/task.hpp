#pragma once

#include <host/blueprint.hpp>
#include <pipeline/samples.hpp>

namespace kafbench::trial {

/// An algorithm and its samples: what a trial and an estimation have in common.
struct Task : host::Blueprint {
  std::shared_ptr<const pipeline::Samples> samples;
};

}  // namespace kafbench::trial
