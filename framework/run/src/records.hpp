// The parts of the results that are known before any trial runs.
#pragma once

#include <results/results.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// Without its datasets, or where its trials ran.
results::Results start_results(const suite::Suite& suite);

/// With an entry for each algorithm, which has no runs yet.
results::Dataset start_dataset(const suite::Suite& suite, const suite::Dataset& dataset);

/// The fingerprint of the runs before this one, extended by this one's targets.
std::string extend_fingerprint(std::string fingerprint, const suite::Dataset& dataset,
                               const Fold& fold);

/// For results::Dataset::columns.
std::map<std::string, std::string> column_checksums(const suite::Dataset& dataset,
                                                    const Fold& fold);

results::Value typed_value(const host::Parameter& parameter, const host::Value& value);

/// The values that have an effect, by name.
std::map<std::string, results::Value> name_values(const host::Plugin& plugin,
                                                  const host::Values& values, bool is_complex);

/// target_mean or target_median, input_means and input_deviations, as far as the transforms use
/// them.
std::map<std::string, results::Value> name_statistics(const pipeline::Samples& samples);

}  // namespace kafbench::run
