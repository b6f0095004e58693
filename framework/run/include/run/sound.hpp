// A dataset as sound: its time in seconds, and what an algorithm leaves of it.
#pragma once

#include <datasets/sound.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>
#include <workers/options.hpp>

namespace kafbench::run {

/// Why a dataset's samples are not one sound. Empty if they are, and then it has a sample rate.
std::string why_no_sound(const suite::Suite& suite, const suite::Dataset& dataset);
/// In Hz: the suite's, or else that of its file. 0 if it has none.
double sample_rate_of(const suite::Suite& suite, const suite::Dataset& dataset);

/// Runs a trial on such a dataset again, and gives each target less its prediction, as a channel.
/// It has a value for every row, so it stays in step with the recording. A row that was not
/// predicted keeps its target. Throws std::runtime_error, and as run_suite() does.
datasets::Channels residual_of(trial::Trial trial, workers::Options options);

}  // namespace kafbench::run
