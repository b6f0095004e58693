// The data and the comparisons that the checks share.
#pragma once

#include <conformance/checks.hpp>
#include <host/model.hpp>

namespace kafbench::conformance {

using Predictions = std::vector<double>;

inline constexpr std::size_t dimension = 3;
inline constexpr std::size_t length = 400;

/// Samples whose scale is about 1.
struct Stream {
  std::vector<double> inputs;
  std::vector<double> targets;

  explicit Stream(std::uint64_t seed = 1, std::size_t samples = length);

  [[nodiscard]] std::span<const double> inputs_from(std::size_t first) const {
    return std::span(inputs).subspan(first * dimension);
  }
};

/// With the default parameters.
std::unique_ptr<host::Model> make_model(const host::Plugin& plugin, double scale = 1,
                                        std::uint64_t seed = 1);

/// Learns the samples from `first` up to `end`, in blocks of at most `block`.
Predictions learn(host::Model& model, const Stream& stream, std::size_t first, std::size_t end,
                  std::size_t block = length);

/// All of the stream, on a new model, in one block.
Predictions learn_all(const host::Plugin& plugin, const Stream& stream);

/// Each throws with `context`, the first sample at fault and its values. The first of the
/// predictions is sample `offset`.
void require_same(std::span<const double> found, std::span<const double> expected,
                  std::string_view context, std::size_t offset = 0);
void require_finite(const Predictions& predictions, std::string_view context);

// The two checks that have a file of their own.
Finding check_ranges(const host::Plugin& plugin);
Finding check_hard_inputs(const host::Plugin& plugin);

}  // namespace kafbench::conformance
