#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct zip;

namespace kafbench::datasets {

/// A zip archive in memory. Its failures throw DataError, starting with `complaint`.
class ZipArchive {
 public:
  ZipArchive(std::string_view bytes, std::string complaint);

  /// Its entries, with any backslashes as slashes. The calls below take them in any case.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool contains(const std::string& name) const;

  [[nodiscard]] std::string read_whole(const std::string& name) const;
  /// Hands over an entry's content a block at a time.
  void read(const std::string& name, const std::function<void(std::string_view)>& consume) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;

  std::string complaint_;
  std::shared_ptr<zip> archive_;
  std::map<std::string, std::size_t> indices_;  // by name
};

}  // namespace kafbench::datasets
