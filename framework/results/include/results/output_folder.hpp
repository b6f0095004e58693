// A folder that kafbench writes into, and that may hold the user's files too.
//
// A name proves nothing: a user's data may well be called predictions.csv. So the folder has a
// record, .kafbench-outputs, with the checksum of each file that was written there. Only a file
// that still has that checksum is ever replaced or removed. In a folder from kafbench 0.2, a valid
// results.json stands for the record.
#pragma once

#include <base/atomic_file.hpp>
#include <map>
#include <set>
#include <vector>

namespace kafbench::results {

/// Names are relative to the folder. A file of the user's throws std::invalid_argument, and a
/// failure to write std::system_error.
class OutputFolder {
 public:
  /// The `inputs` are the user's, whoever wrote them.
  explicit OutputFolder(std::filesystem::path folder,
                        std::vector<std::filesystem::path> inputs = {});

  /// Nothing shows until commit().
  base::AtomicFile& open(const std::string& name);
  /// The same for the whole content. It does nothing if that is there already.
  void write(const std::string& name, std::string_view content);
  /// The same for that of another file.
  void copy(const std::string& name, const std::filesystem::path& source);
  /// The same for files that only some results have. For one that is empty, commit() removes ours.
  void write_or_remove(const std::map<std::string, std::string>& files);
  /// Throws as open() would, so that a file that is in the way can be found before a long run.
  void check(const std::string& name) const;
  void commit();
  /// Returns whether there was such a file of ours.
  bool remove(const std::string& name);
  /// Whether a file of ours is there whose name starts so.
  [[nodiscard]] bool holds(const std::string& start) const;

 private:
  using Entry = std::pair<std::string, std::string>;  // a name and a checksum

  void read_record();
  void adopt_older_run();
  [[nodiscard]] Entry entry_for(const std::string& name) const;
  [[nodiscard]] bool is_input(const std::string& name) const;

  std::filesystem::path folder_;
  std::vector<std::filesystem::path> inputs_;
  std::set<Entry> record_;
  std::map<std::string, base::AtomicFile> files_;
  std::set<std::string> unwanted_;
};

}  // namespace kafbench::results
