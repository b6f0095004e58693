// A model with all that is needed to go on with it. docs/stream.md gives the layout of its file.
#pragma once

#include <host/plugin.hpp>
#include <optional>

namespace kafbench::run {

/// The first samples of a model that is still finding its scale. opening.hpp explains it.
struct Opening {
  std::size_t length;
  std::vector<std::size_t> parameters;  ///< those that follow the scale
  bool has_scale = false;
  std::vector<double> inputs;
  std::vector<double> targets;
};

struct Deployment {
  const host::Plugin* plugin;
  host::Values values;
  std::size_t dimension;
  std::uint64_t seed;
  double scale;
  std::uint64_t learned;  ///< samples so far
  std::unique_ptr<host::Model> model;
  /// In size, among those learned. Empty for a model from kafbench 0.1, which did not keep it.
  std::optional<double> largest_target = 0;
  std::string pipeline;  ///< a saved pipeline::Feed; empty if rows come as the algorithm sees them

  /// A baseline that is told of every row has a model for each series, in place of the one above.
  struct Follower {
    std::size_t next_row;
    std::unique_ptr<host::Model> model;
  };
  std::vector<Follower> followers;
  std::size_t steps_ahead = 0;  ///< at which those predict; 0 if it is no such baseline
  bool counts_rows = false;     ///< see host::Model::start_clock

  std::optional<Opening> opening;

  /// `state` is empty for one that has learned nothing.
  std::unique_ptr<host::Model> new_follower(std::string_view state = {});
};

/// The plugin must offer its state.
std::string to_model_file(Deployment& deployment);

/// Throws std::runtime_error, naming `origin`, for a file that is damaged, too new, or not for this
/// plugin.
Deployment from_model_file(std::string_view bytes, const host::Plugin& plugin,
                           const std::string& origin);

/// What the command line would call its plugin. Throws as from_model_file() does.
std::string plugin_in_model_file(std::string_view bytes, const std::string& origin);

/// Its parameters as NAME=VALUE, unchecked. Interpreted code needs them to be opened.
std::vector<std::string> assignments_in_model_file(std::string_view bytes);

/// Throws std::invalid_argument if there is a file here that is neither empty nor a model.
void check_may_replace(const std::filesystem::path& path);

}  // namespace kafbench::run
