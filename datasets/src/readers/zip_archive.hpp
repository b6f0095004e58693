#pragma once

#include <functional>
#include <memory>
#include <string>

struct zip;

namespace kafbench::datasets {

/// A zip archive in memory. Its failures throw DataError, starting with `complaint`.
class ZipArchive {
 public:
  ZipArchive(std::string_view bytes, std::string complaint);

  /// Hands over an entry's content a block at a time.
  void read(const std::string& name, const std::function<void(std::string_view)>& consume) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string complaint_;
  std::shared_ptr<zip> archive_;
};

}  // namespace kafbench::datasets
