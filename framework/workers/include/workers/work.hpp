#pragma once

#include <trial/estimation.hpp>
#include <trial/probe.hpp>

namespace kafbench::workers {

/// What a worker can be given to do. Each kind has run_job() and failed_job(), and the result of
/// each starts with a results::Outcome.
using Work = std::variant<trial::Trial, trial::Estimation, trial::Probe>;

const trial::Task& task_of(const Work& work);
trial::Task& task_of(Work& work);
/// Null for an estimation.
const trial::Trial* trial_of(const Work& work);
trial::Trial* trial_of(Work& work);
/// Null unless it has some of its own.
const pipeline::Samples* test_samples_of(const Work& work);
/// How many samples it goes through.
std::size_t length_of(const Work& work);
/// Roughly what it and its result take, without their tables.
std::size_t bytes_of(const Work& work);

struct Performed {
  results::Status status = results::Status::failed;
  std::string result;  ///< encoded
};
/// Only a trial tells of its progress.
Performed perform(const Work& work, const trial::OnProgress& on_progress = {});
/// The encoded result of work that left none.
std::string failure_of(const Work& work, const std::string& cause);

}  // namespace kafbench::workers
