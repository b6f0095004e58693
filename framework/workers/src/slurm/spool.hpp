// The folder through which a run and its Slurm tasks talk. It holds all that a task needs but the
// plugins, so a task never reads the suite or the user's data.
#pragma once

#include <fstream>

#include <workers/backend.hpp>

namespace kafbench::workers {

/// A trial as a task gets it.
struct Order {
  std::size_t number = 0;
  host::Source source;
  std::string checksum;  ///< of the plugin's own files, and of its circumstances
  Job job;               ///< without its plugin and its samples

  void serialize(auto& archive) {
    archive(number, source, checksum, job.work, job.identity, job.key);
  }
};

/// What all tasks share.
struct TaskSettings {
  std::string cache;
  std::optional<double> seconds;
  std::optional<std::size_t> bytes;

  void serialize(auto& archive) { archive(cache, seconds, bytes); }
};

/// Where a record starts in a file of records.
using Offset = std::uint64_t;

/// Appends records, each with its length and checksum. Throws std::system_error.
class RecordWriter {
 public:
  explicit RecordWriter(const std::filesystem::path& path);
  Offset append(std::string_view record);
  void flush();

 private:
  void check();

  std::filesystem::path path_;
  std::ofstream file_;
  Offset end_ = 0;
};

class RecordReader {
 public:
  explicit RecordReader(const std::filesystem::path& path);

  /// The record at `offset`, which moves on to the next. Empty unless a whole one is there.
  std::optional<std::string> read(Offset& offset);

 private:
  std::ifstream file_;
  Offset size_;
};

/// The one record of a file. Throws std::runtime_error if it is not there.
std::string read_only_record(const std::filesystem::path& path);
void write_only_record(const std::filesystem::path& path, std::string_view record);

class Spool {
 public:
  explicit Spool(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Takes the program, the folder and the number of the array's first pack.
  [[nodiscard]] std::filesystem::path script() const { return folder_ / "task.sh"; }
  [[nodiscard]] std::filesystem::path settings() const { return folder_ / "settings"; }
  /// Every Order.
  [[nodiscard]] std::filesystem::path orders() const { return folder_ / "orders"; }
  /// A table's columns, or a list of rows.
  [[nodiscard]] std::filesystem::path data(const std::string& checksum) const {
    return folder_ / ("data-" + checksum);
  }
  /// The offsets of a task's orders.
  [[nodiscard]] std::filesystem::path pack(std::size_t number) const {
    return numbered("pack-", number);
  }
  /// For each finished order, its number and its result.
  [[nodiscard]] std::filesystem::path results(std::size_t number) const {
    return numbered("results-", number);
  }
  /// A task's standard error.
  [[nodiscard]] std::filesystem::path log(std::size_t number) const {
    return numbered("log-", number);
  }

 private:
  [[nodiscard]] std::filesystem::path numbered(const char* name, std::size_t number) const {
    return folder_ / (name + std::to_string(number));
  }

  std::filesystem::path folder_;
};

}  // namespace kafbench::workers
