// The readers behind read_table and open_file.
#pragma once

#include <datasets/readers.hpp>
#include <filesystem>

namespace kafbench::datasets {

/// Fields between commas, semicolons, tabs or blanks. `text` has been through decode_text.
Table read_delimited(std::string_view text, std::string_view origin, const ReadOptions& options);

/// One sheet of an Office Open XML workbook.
Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options);

/// The longest vectors and matrices of a MAT-file, in the order of their names. A matrix X gives
/// the columns X_1, X_2, …, whichever way round it is stored.
Table read_mat_table(const std::filesystem::path& path);

}  // namespace kafbench::datasets
