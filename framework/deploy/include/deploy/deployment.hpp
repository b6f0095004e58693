#pragma once

#include <deploy/signature.hpp>
#include <deploy/track.hpp>
#include <host/blueprint.hpp>
#include <schedule/intervals.hpp>

namespace kafbench::deploy {

/// The first samples of a model that is still finding its scale. opening.hpp explains it.
struct Opening {
  std::size_t length;
  std::vector<std::size_t> parameters;  ///< those that follow the scale
  bool has_scale = false;
  std::vector<double> inputs;
  std::vector<double> targets;
};

/// What a model knows of one target. Each has its own unit, which the parts of a complex one share.
struct TargetState {
  std::size_t first = 0;  ///< its place among a sample's outputs
  std::size_t parts = 1;
  /// In size, among those learned. Empty for a model from kafbench 0.1, which did not keep it.
  std::optional<double> largest = 0;
  pipeline::Magnitude size;  ///< of those that come without a pipeline
};

class LiveModel;

/// A model with all that is needed to go on with it.
struct Deployment : host::Blueprint {
  // Each makes a model that has learned nothing. `data_scale` is the one that the blueprint's
  // values were resolved with. They throw host::ModelError.

  /// For samples that come as the algorithm sees them. For `is_whole`, see Signature::form.
  Deployment(host::Blueprint blueprint, const Signature& samples, bool is_whole, double data_scale);
  /// For the samples of a pipeline, whose track is still to be added.
  Deployment(host::Blueprint blueprint, const pipeline::Layout& layout, double data_scale);

  /// One that has learned the same, without a track or an opening.
  [[nodiscard]] Deployment twin() const;

  /// Gives it intervals that go on from this state. Throws std::invalid_argument, also for complex
  /// targets.
  void start_intervals(schedule::Intervals::State state);
  /// The same for each lead, from what it has, or else from nothing.
  void set_interval(double level);
  /// A model from a holdout learns from now on.
  void thaw();

  /// How many models of its plugin share the outputs among them.
  [[nodiscard]] std::size_t models() const { return plugin->models_for(shape); }
  /// Such as "on real and imaginary parts, as a model for each of 4 outputs". Empty if its plugin
  /// takes the samples as they are.
  [[nodiscard]] std::string describe_wrapping() const;

  /// In a pipeline, only some of the inputs or of the targets may be complex.
  Signature signature;
  host::Shape shape;
  std::vector<TargetState> targets;
  double scale;
  std::unique_ptr<host::Model> model;
  std::uint64_t learned = 0;  ///< samples so far
  /// Of the samples that come without a pipeline. A sample's inputs count by their largest.
  pipeline::Magnitude input_size;
  std::optional<Track> track;  ///< empty if samples come as the algorithm sees them
  std::optional<Opening> opening;
  std::optional<schedule::Intervals> intervals;
  /// With a range of horizons, it is the model of the first lead, and these are the others in turn.
  std::vector<std::shared_ptr<LiveModel>> longer_leads;

 private:
  Deployment(host::Blueprint blueprint, const Signature& samples, const host::Shape& task,
             double data_scale);
};

/// A few sentences on what it predicts, and on what it must be told when.
std::string describe_task(const Deployment& deployment);

/// Of its samples, as their algorithm gets them.
Signature signature_of(const pipeline::Layout& layout);

}  // namespace kafbench::deploy
