// The readers behind read_table and open_file.
#pragma once

#include <datasets/readers.hpp>

#include "json_kind.hpp"
#include "zip_archive.hpp"

namespace kafbench::datasets {

/// What parts the fields in the opening lines of a text: a character, `blanks` or `one_column`.
char find_separator(std::string_view text, const ReadOptions& options);

Table read_npy(std::istream& file, std::string_view origin);
Table read_npz(const ZipArchive& archive, std::string_view origin);

/// `start` is the first few hundred bytes of a file.
bool is_octave_text(std::string_view start);
Table read_octave_text(std::istream& file, std::string_view origin);

bool is_audio(std::string_view start);
/// A column for each channel.
Table read_audio(std::istream& file, std::string_view origin);

/// Fields between commas, semicolons, tabs or blanks.
Table read_delimited(std::istream& file, std::string_view origin, const ReadOptions& options);

/// One sheet of an Office Open XML workbook.
Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options);

}  // namespace kafbench::datasets
