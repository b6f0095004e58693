#pragma once

#include <host/plugin.hpp>
#include <list>

namespace kafbench::workers {

/// The interpreters that no worker is using. They are kept, so that one starts once for each worker
/// that runs at a time, and not for each trial.
class Stations {
 public:
  explicit Stations(std::size_t workers);

  /// Null for a plugin that needs none. Throws std::system_error.
  std::unique_ptr<host::Station> lend(const host::Plugin& plugin);
  void take_back(const host::Plugin& plugin, std::unique_ptr<host::Station> station);

 private:
  std::size_t most_idle_;
  std::list<std::pair<const host::Plugin*, std::unique_ptr<host::Station>>> idle_;  // latest first
};

}  // namespace kafbench::workers
