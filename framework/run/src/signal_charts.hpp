// The charts that radio papers have: a constellation, and the spectra of the target and the errors.
#pragma once

#include "fold.hpp"

namespace kafbench::run {

/// Gives the record those that the suite asks for or the data call for, from its first run. For one
/// that is asked for and cannot be made, it adds a note that says why.
void lay_out_signal_charts(const suite::Suite& suite, const suite::Dataset& dataset,
                           const Fold& fold, const results::Exam& exam, results::Dataset& record);

/// Adds one run's share to the spectrum of the target, if the record has one.
void add_target_spectrum(const suite::Dataset& dataset, const Fold& fold, const results::Exam& exam,
                         results::Dataset& record);

void ask_for_signal_charts(const results::Dataset& record, std::size_t run, trial::Trial& trial);

}  // namespace kafbench::run
