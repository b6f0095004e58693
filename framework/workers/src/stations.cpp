#include "stations.hpp"

#include <algorithm>
#include <os/machine.hpp>

namespace kafbench::workers {

// At up to 200 MB each, they take at most 40% of the memory. Each also holds three descriptors.
Stations::Stations(std::size_t workers)
    : most_idle_(std::max(workers, std::min<std::size_t>(os::usable_memory() >> 29U, 128))) {}

std::unique_ptr<host::Station> Stations::lend(const host::Plugin& plugin) {
  idle_.remove_if([](const auto& kept) { return !kept.second->is_sound(); });
  const auto found = std::ranges::find(idle_, &plugin, [](const auto& kept) { return kept.first; });
  if (found == idle_.end()) return plugin.start_station();
  std::unique_ptr<host::Station> station = std::move(found->second);
  idle_.erase(found);
  return station;
}

void Stations::take_back(const host::Plugin& plugin, std::unique_ptr<host::Station> station) {
  if (station && station->is_sound()) idle_.emplace_front(&plugin, std::move(station));
  if (idle_.size() > most_idle_) idle_.pop_back();
}

}  // namespace kafbench::workers
