#pragma once

#include <run/audit.hpp>
#include <workers/pool.hpp>

namespace kafbench::run {

/// As the public one, in the pool of a run. `on_submitted` is called for each job that it adds.
Audits audit_calls(const suite::Suite& suite, workers::TrialPool& pool,
                   const std::function<void()>& on_submitted);

}  // namespace kafbench::run
