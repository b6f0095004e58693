#pragma once

#include <map>
#include <workers/work.hpp>

namespace kafbench::workers {

/// With the fields of some work, all that determines its result. Code and data are there as
/// checksums.
struct Identity {
  std::string program;
  std::string plugin;
  std::string instruction_set;
  std::string table;
  std::string rows;
  std::string arrivals;  ///< empty if the samples have none
  pipeline::Layout layout;
  std::size_t known = 0;
  std::string test_table;  ///< empty unless the trial has test samples of its own
  std::string test_rows;

  bool operator==(const Identity&) const = default;

  void serialize(auto& archive) {
    archive(program, plugin, instruction_set, table, rows, arrivals, layout, known, test_table,
            test_rows);
  }
};

/// Takes each checksum once.
class Identifier {
 public:
  Identity identify(const Work& work);

  const std::string& program();
  /// All of a plugin but the libraries that it needs, which a cluster's nodes have their own of.
  const std::string& own_code(const host::Plugin& plugin);

 private:
  const std::string& file(const std::filesystem::path& path);
  const std::string& plugin(const host::Plugin& plugin);
  template <class Checksum>
  const std::string& data(const std::shared_ptr<const void>& shared, const Checksum& checksum);

  std::map<std::filesystem::path, std::string> files_;
  std::map<const host::Plugin*, std::string> own_code_;
  std::map<const host::Plugin*, std::string> plugins_;
  std::map<std::weak_ptr<const void>, std::string, std::owner_less<>> data_;
  std::size_t data_limit_ = 0;
};

std::string cache_key(const Identity& identity, const Work& work);

}  // namespace kafbench::workers
