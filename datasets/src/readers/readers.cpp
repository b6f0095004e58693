#include <fmt/format.h>

#include <sstream>

#include "formats.hpp"

namespace kafbench::datasets {

Table read_table(std::istream& file, std::string_view origin, const ReadOptions& options) {
  std::string start(8, 0);
  file.read(start.data(), 8).clear(file.rdstate() & std::ios::badbit);
  file.seekg(0);
  if (start.starts_with("PK\x03\x04"))
    return read_xlsx(std::string(std::istreambuf_iterator(file), {}), origin, options);
  const auto refuse = [&](std::string_view cause) {
    throw DataError(fmt::format("{}: {}", origin, cause));
  };
  if (start.starts_with("\xD0\xCF\x11\xE0"))
    refuse("this is an old or encrypted Excel file; save it as a plain .xlsx or .csv");
  if (start.starts_with("\x1F\x8B")) refuse("this is packed with gzip; unpack it first");
  if (options.sheet) refuse("this is not a workbook, so it has no sheets");
  return start.starts_with("\x93NUMPY") ? read_npy(file, origin)
                                        : read_delimited(file, origin, options);
}

Table read_table(const std::string& bytes, std::string_view origin, const ReadOptions& options) {
  std::istringstream file(bytes);
  return read_table(file, origin, options);
}

}  // namespace kafbench::datasets
