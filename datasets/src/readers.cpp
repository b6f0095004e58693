#include <fmt/format.h>

#include <datasets/files.hpp>

#include "formats.hpp"

namespace kafbench::datasets {

Table read_table(std::string bytes, std::string_view origin, const ReadOptions& options) {
  if (bytes.starts_with("PK\x03\x04")) return read_xlsx(bytes, origin, options);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw DataError(fmt::format(
        "{}: this is an old or encrypted Excel file; save it as a plain .xlsx or .csv", origin));
  }
  if (options.sheet) {
    throw DataError(fmt::format("{}: this is not a workbook, so it has no sheets", origin));
  }
  return read_delimited(decode_text(std::move(bytes), origin), origin, options);
}

}  // namespace kafbench::datasets
