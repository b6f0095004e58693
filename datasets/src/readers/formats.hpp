// The readers behind read_table and open_file.
#pragma once

#include <datasets/readers.hpp>
#include <filesystem>

namespace kafbench::datasets {

/// What parts the fields in the opening lines of a text: a character, `blanks` or `one_column`.
char find_separator(std::string_view text, const ReadOptions& options);

Table read_npy(std::istream& file, std::string_view origin);

/// Fields between commas, semicolons, tabs or blanks.
Table read_delimited(std::istream& file, std::string_view origin, const ReadOptions& options);

/// One sheet of an Office Open XML workbook.
Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options);

/// The longest vectors and matrices of a MAT-file, in the order of their names. A matrix X gives
/// the columns X_1, X_2, …, whichever way round it is stored.
Table read_mat_table(const std::filesystem::path& path);

}  // namespace kafbench::datasets
