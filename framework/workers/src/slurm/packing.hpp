#pragma once

#include <host/child.hpp>
#include <span>

namespace kafbench::workers {

/// Cuts a list of trials, given by the seconds that each should take, into stretches for one task
/// each. Returns where each ends.
///
/// A task should be long enough to be worth the scheduler's while, and short enough that about
/// `tasks` of them can run side by side, well within their time limit.
std::vector<std::size_t> cut_into_packs(std::span<const double> seconds, std::size_t tasks,
                                        std::optional<host::Seconds> time_limit);

}  // namespace kafbench::workers
