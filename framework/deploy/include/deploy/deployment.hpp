#pragma once

#include <deploy/track.hpp>
#include <host/blueprint.hpp>

namespace kafbench::deploy {

/// The first samples of a model that is still finding its scale. opening.hpp explains it.
struct Opening {
  std::size_t length;
  std::vector<std::size_t> parameters;  ///< those that follow the scale
  bool has_scale = false;
  std::vector<double> inputs;
  std::vector<double> targets;
};

/// A model with all that is needed to go on with it.
struct Deployment : host::Blueprint {
  /// Makes a model that has learned nothing. `data_scale` is the one that the blueprint's values
  /// were resolved with. Throws host::ModelError.
  Deployment(host::Blueprint blueprint, const host::Shape& task, double data_scale)
      : Blueprint(std::move(blueprint)), shape(task), scale(data_scale), model(make(shape)) {}

  host::Shape shape;
  double scale;
  std::unique_ptr<host::Model> model;
  std::uint64_t learned = 0;  ///< samples so far
  /// In size, among those learned. Empty for a model from kafbench 0.1, which did not keep it.
  std::optional<double> largest_target = 0;
  /// Of the samples that come without a pipeline. A sample's inputs count by their largest.
  pipeline::Magnitude input_size;
  pipeline::Magnitude target_size;
  std::optional<Track> track;  ///< empty if samples come as the algorithm sees them
  std::optional<Opening> opening;
};

}  // namespace kafbench::deploy
