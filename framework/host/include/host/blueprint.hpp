// The one way from a plugin to the model that a trial or a stream runs, with any wrapper around it.
#pragma once

#include <host/plugin.hpp>

namespace kafbench::host {

/// What a model is told of the past. baseline.hpp has the reasons.
enum class Role {
  learner,   ///< the samples, and nothing else
  baseline,  ///< the targets of those samples, series by series and row by row
  follower,  ///< the same of every target, even where the others are frozen or have no sample
};

/// The shape of a model's task.
struct Shape : Form {
  std::size_t rows_ahead = 1;  ///< from the last row that has passed to the one that is predicted
  std::size_t series = 1;      ///< at first; a stream may bring more
};

struct Blueprint {
  const Plugin* plugin = nullptr;
  Values values;
  std::uint64_t seed = 0;
  Role role = Role::learner;

  /// Throws ModelError.
  [[nodiscard]] std::unique_ptr<Model> make(const Shape& shape) const;
};

}  // namespace kafbench::host
