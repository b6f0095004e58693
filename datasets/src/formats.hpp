// The readers behind read_table.
#pragma once

#include <datasets/readers.hpp>

namespace kafbench::datasets {

/// Fields between commas, semicolons, tabs or blanks. `text` has been through decode_text.
Table read_delimited(std::string_view text, std::string_view origin, const ReadOptions& options);

/// One sheet of an Office Open XML workbook.
Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options);

}  // namespace kafbench::datasets
