// Trials and their results as bytes. Only the same build of the program reads them: its checksum is
// part of every key, so the layout needs no version.
#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/complex.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <results/fields.hpp>
#include <sstream>
#include <workers/work.hpp>

// The structured bindings stop the build if a type gains a field that is not listed.

namespace kafbench::base {

template <class T>
void serialize(auto& archive, Later<T>& field) {
  archive(field.member);
}

}  // namespace kafbench::base

namespace kafbench::results {

template <class T>
requires std::is_same_v<T, Outcome> || std::is_same_v<T, Calibration> || std::is_same_v<T, HeatMap>
void serialize(auto& archive, T& value) {
  const auto field = [&](const char* /*name*/, auto&& member) { archive(member); };
  fields(field, value);
}

}  // namespace kafbench::results

namespace kafbench::datasets {

/// Its numbers alone.
void serialize(auto& archive, Column& column) { archive(column.values, column.imaginary); }

}  // namespace kafbench::datasets

namespace kafbench::trial {

/// Without its plugin and its samples, which an Identity stands for.
void serialize_task(auto& archive, Task& task) {
  auto& [plugin, values, seed, role] = static_cast<host::Blueprint&>(task);
  archive(values, seed, role);
}

// A type with a base cannot be bound, so these are checked by their size.

void serialize(auto& archive, Trial& trial) {
  static_assert(sizeof trial == sizeof(Task) + sizeof trial.split + sizeof trial.test_samples +
                                    alignof(Trial) + sizeof(decltype(trial.observations)) +
                                    sizeof(decltype(trial.true_weights)));
  auto& [samples, learned, first_scored, free_run] = trial.split;
  serialize_task(archive, trial);
  archive(samples, learned, first_scored, free_run, trial.ignores_truth, trial.is_draw,
          trial.observations, trial.true_weights);
}

void serialize(auto& archive, Probe& probe) {
  static_assert(sizeof probe == sizeof(Trial) + sizeof probe.change + sizeof probe.target +
                                    sizeof(decltype(probe.made_from_target)));
  archive(static_cast<Trial&>(probe), probe.change, probe.target, probe.made_from_target);
}

void serialize(auto& archive, Estimation& estimation) {
  static_assert(sizeof estimation == sizeof(Task) + sizeof(decltype(estimation.parameters)) +
                                         2 * sizeof(std::size_t) + sizeof estimation.scale);
  serialize_task(archive, estimation);
  archive(estimation.parameters, estimation.first, estimation.count, estimation.scale);
}

/// Most values are real, and then take half the room.
struct Parts {
  std::vector<results::Complex>& values;

  void save(auto& archive) const {
    std::vector<double> real;
    std::vector<double> imaginary;
    for (const results::Complex value : values) real.push_back(value.real());
    if (std::ranges::any_of(values, [](results::Complex value) { return value.imag() != 0; })) {
      for (const results::Complex value : values) imaginary.push_back(value.imag());
    }
    archive(real, imaginary);
  }
  void load(auto& archive) {
    std::vector<double> real;
    std::vector<double> imaginary;
    archive(real, imaginary);
    values.assign(real.begin(), real.end());
    for (std::size_t i = 0; i < std::min(values.size(), imaginary.size()); ++i)
      values[i].imag(imaginary[i]);
  }
};

void serialize(auto& archive, TrialResult& result) {
  auto& [outcome, processor, curves, heat_map, predictions, sets] = result;
  auto& [targets, predicted, first_scored, truths, lower, upper, leads, rows, time_of, outputs] =
      predictions;
  archive(outcome, processor, curves, heat_map, Parts{targets}, Parts{predicted}, first_scored,
          Parts{truths}, lower, upper, leads, sets);
}

void serialize(auto& archive, ProbeResult& result) {
  auto& [outcome, is_refused, sets, predictions, targets, distance, looks_single] = result;
  archive(outcome, is_refused, sets, predictions, targets, distance, looks_single);
}

void serialize(auto& archive, EstimationResult& result) {
  auto& [outcome, estimate] = result;
  auto& [values, objective] = estimate;
  archive(outcome, values, objective);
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
