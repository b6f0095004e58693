// Trials and their results as bytes. Only the same build of the program reads them: its checksum is
// part of every key, so the layout needs no version.
#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <results/fields.hpp>
#include <sstream>
#include <trial/trial.hpp>

// The structured bindings stop the build if a type gains a field that is not listed.

namespace kafbench::results {

template <class T>
requires std::is_same_v<T, Outcome> || std::is_same_v<T, Calibration> || std::is_same_v<T, Peak> ||
    std::is_same_v<T, HeatMap>
void serialize(auto& archive, T& value) {
  const auto field = [&](const char* /*name*/, auto& member) { archive(member); };
  fields(field, value);
}

}  // namespace kafbench::results

namespace kafbench::datasets {

/// Its numbers alone.
void serialize(auto& archive, Column& column) { archive(column.values); }

}  // namespace kafbench::datasets

namespace kafbench::trial {

void serialize(auto& archive, TestPoint& point) {
  auto& [learned, first] = point;
  archive(learned, first);
}

/// Without its plugin and its samples, which an Identity stands for.
void serialize(auto& archive, Trial& trial) {
  auto& [plugin, values, seed, samples, split, follows_target, test_samples, ignores_truth,
         estimated, scale, bin_edges, grid, dictionary_sizes, checkpoints, probe_inputs,
         loss_stretches, appraise, keep_predictions, error_width, test_points, true_weights,
         excerpt] = trial;
  auto& [count, learned, first_scored] = split;
  archive(values, seed, count, learned, first_scored, follows_target, ignores_truth, estimated,
          scale, bin_edges, grid, dictionary_sizes, checkpoints, probe_inputs, loss_stretches,
          appraise, keep_predictions, error_width, test_points, true_weights, excerpt);
}

void serialize(auto& archive, TrialResult& result) {
  auto& [outcome, mse_curve, peaks, losses, atoms_curve, fit, count_curve, spreads, heat_map,
         predictions, processor, errors, test_curve, msd_curve, estimate, excerpt, influence] =
      result;
  auto& [targets, predicted, first_scored, truths, rows, time_of] = predictions;
  archive(outcome, mse_curve, peaks, losses, atoms_curve, fit, count_curve, spreads, heat_map,
          targets, predicted, first_scored, truths, processor, errors, test_curve, msd_curve,
          estimate.values, estimate.objective, excerpt, influence);
}

}  // namespace kafbench::trial

namespace kafbench::workers {

std::string encode(const auto&... values) {
  std::ostringstream bytes;
  cereal::BinaryOutputArchive{bytes}(values...);
  return std::move(bytes).str();
}

/// Throws cereal::Exception if the bytes run out.
void decode(std::string bytes, auto&... values) {
  std::istringstream stream(std::move(bytes));
  cereal::BinaryInputArchive{stream}(values...);
}

}  // namespace kafbench::workers
