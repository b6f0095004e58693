// What a run does for a call that it does for no other algorithm.
#pragma once

#include <run/audit.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// Fills in Trial::true_weights, if it is of a call that names them.
void hand_true_weights(trial::Trial& trial, const suite::Dataset& dataset,
                       const suite::Algorithm& algorithm, const Fold& fold);

results::Call describe_call(const host::Plugin& plugin, const Audit& audit);
/// A trial may set other names than its audit did.
void add_sets(results::Call& call, const std::vector<host::Output>& sets);

/// The points at which its own test_mse is read, among these steps. There are none if it sets none.
trial::TestCurve own_test_curve(const Audit& audit, const std::vector<std::size_t>& steps);

/// Sentences on how its score could mislead, once its trials have ended.
std::set<std::string> audit_notes(const results::Entry& entry, const Audit& audit);

/// Empty unless the dataset is of a benchmark that others cite, and the call would score itself.
std::string why_not_in_benchmark(const suite::Suite& suite, const suite::Dataset& dataset,
                                 const suite::Algorithm& algorithm, const Audit& audit);

}  // namespace kafbench::run
