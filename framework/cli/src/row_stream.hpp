// The two ways in which `kafbench stream` takes its lines.
#pragma once

#include <deploy/live_model.hpp>

#include "commands.hpp"

namespace kafbench::cli {

class RowStream {
 public:
  virtual ~RowStream() = default;

  /// Prints the answer to any row that this line makes. Throws DataError and deploy::Broken.
  virtual void take(std::string_view line) = 0;
  /// Answers a line that take() has refused with nan, as a row in which all is missing.
  virtual void pass_over() = 0;
  [[nodiscard]] virtual std::size_t rows() const = 0;
  /// Says how many rows got no answer, and why.
  virtual void print_counts() const = 0;

  /// As it is now, to be saved. Null if there is none yet.
  virtual deploy::LiveModel* model() = 0;
};

/// Rows of inputs as the algorithm should see them, and then the targets. `loaded` may be empty.
std::unique_ptr<RowStream> input_stream(const StreamOptions& options, const host::Plugin& plugin,
                                        std::optional<deploy::Deployment> loaded);

/// Rows as a file has them, for a model that was saved with its pipeline.
std::unique_ptr<RowStream> record_stream(const StreamOptions& options, deploy::Deployment loaded);

}  // namespace kafbench::cli
