// What this process runs on, and how much of it it may use.
#pragma once

#include <chrono>
#include <string>

namespace kafbench::os {

/// In a container or a cluster's job these are less than the machine has. The twins do not know
/// that, and give the machine's.
std::size_t usable_cores();
std::size_t usable_memory();

/// Such as "AMD EPYC 9B45". Empty if the system does not say, as in the twin.
std::string processor_model();

/// How long this process has stood ready without a core, in all. 0 if the system does not say, as
/// in the twin.
std::chrono::duration<double, std::nano> time_spent_waiting();

}  // namespace kafbench::os
