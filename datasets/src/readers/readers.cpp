#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <datasets/files.hpp>
#include <fstream>
#include <sstream>

#include "formats.hpp"
#include "mat_file.hpp"
#include "missing.hpp"

namespace kafbench::datasets {

namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(std::string_view origin, std::string_view cause) {
  throw DataError(fmt::format("{}: {}", origin, cause));
}

std::string start_of(std::istream& file) {
  std::string start(1024, 0);
  start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  file.clear(file.rdstate() & std::ios::badbit);
  file.seekg(0);
  return start;
}

// These would otherwise be refused as "not text", which does not tell their owner what to do.
void refuse_other_formats(std::string_view start, std::string_view origin) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 14> marks{
      {{"\xD0\xCF\x11\xE0", "an old or encrypted Excel file; save it as a plain .xlsx or .csv"},
       {"\x1F\x8B", "packed with gzip; unpack it first"},
       {"BZh91AY", "packed with bzip2; unpack it first"},
       {"\xFD\x37zXZ", "packed with xz; unpack it first"},
       {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"},
       {"7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
       {"\x89HDF\r\n", "an HDF5 file; save it as .csv or .npz, or from Octave with save -v7"},
       {"Octave-1-", "in Octave's binary format; save it with save -v7"},
       {"PAR1\x15", "a Parquet file; save it as .csv"},
       {"ARROW1\0"sv, "an Arrow or Feather file; save it as .csv"},
       {"SQLite format 3\0"sv, "an SQLite database; export a table as .csv"},
       {"\x80\x04\x95", "a Python pickle; save it as .csv or .npz"},
       {"\x80\x05\x95", "a Python pickle; save it as .csv or .npz"},
       {"%PDF-", "a PDF document; save its table as .csv"}}};
  for (const auto& [mark, kind] : marks) {
    if (start.starts_with(mark)) refuse(origin, fmt::format("this is {}", kind));
  }
  if (const std::string_view kind = json_kind(start); !kind.empty())
    refuse(origin, fmt::format("this is {}; save it as .csv", kind));
  if (is_mat_file(start)) refuse(origin, "a MAT-file cannot be read from a pipe; give its path");
}

// A tag of titles, which may stand before any sound. Its size has seven bits in each of four bytes.
std::size_t id3_length(std::string_view start) {
  if (start.size() < 10 || !start.starts_with("ID3") || start[3] < 2 || start[3] > 4) return 0;
  std::size_t size = 0;
  for (const unsigned char byte : start.substr(6, 4)) size = size << 7U | (byte & 0x7FU);
  const bool has_footer = (static_cast<unsigned char>(start[5]) & 0x10U) != 0;
  return size + (has_footer ? 20 : 10);
}

void refuse_text_options(const ReadOptions& options, std::string_view origin,
                         std::string_view kind) {
  if (options.sheet || options.skip_rows > 0)
    refuse(origin, fmt::format("{} has no sheets or rows to skip; leave out those options", kind));
}

Table read_zip(const std::string& bytes, std::string_view origin, const ReadOptions& options) {
  const ZipArchive archive(
      bytes, fmt::format("{}: cannot read this as a workbook or a NumPy archive", origin));
  const std::vector<std::string> names = archive.names();
  const auto has = [&](std::string_view ending) {
    return std::ranges::any_of(
        names, [&](const auto& name) { return base::lower_case(name).ends_with(ending); });
  };
  if (has("workbook.bin"))
    refuse(origin, "this is a binary Excel workbook; save it as .xlsx or .csv");
  if (has(".rels")) return read_xlsx(bytes, origin, options);
  if (has(".npy")) {
    refuse_text_options(options, origin, "a NumPy archive");
    return read_npz(archive, origin);
  }
  if (has("mimetype")) refuse(origin, "this is an OpenDocument file; save it as .xlsx or .csv");
  refuse(origin, "this is a zip archive, and neither a workbook nor NumPy's; unpack it first");
}

Table read_any(std::istream& file, std::string_view origin, const ReadOptions& options) {
  const std::string start = start_of(file);
  if (start.starts_with("PK\x03\x04"))
    return read_zip(std::string(std::istreambuf_iterator(file), {}), origin, options);
  if (const std::size_t tag = id3_length(start); tag > 0) {
    std::istringstream sound(
        std::string(std::istreambuf_iterator(file.ignore(static_cast<std::streamsize>(tag))), {}));
    if (!is_audio(start_of(sound))) refuse(origin, "this is an MP3 file; convert it to .wav");
    return read_any(sound, origin, options);
  }
  refuse_other_formats(start, origin);
  if (is_audio(start)) {
    refuse_text_options(options, origin, "a sound file");
    return read_audio(file, origin);
  }
  if (options.sheet) refuse(origin, "this is not a workbook, so it has no sheets");
  if (start.starts_with("\x93NUMPY")) {
    refuse_text_options(options, origin, "a NumPy array");
    return read_npy(file, origin);
  }
  // Whoever says how to cut the text up means it to be read as plain text.
  const bool as_text = options.separator || options.skip_rows > 0;
  return is_octave_text(start) && !as_text ? read_octave_text(file, origin)
                                           : read_delimited(file, origin, options);
}

}  // namespace

Table read_file(const std::filesystem::path& path, const ReadOptions& options) {
  std::ifstream file = open_input(path);
  if (!is_mat_file(start_of(file))) return read_table(file, path.string(), options);
  refuse_text_options(options, path.string(), "a MAT-file");
  return without_codes(
      table_of_variables(read_mat_file(path, Structs::named), path.string(), "MAT-file"),
      options.missing);
}

Table read_table(std::istream& file, std::string_view origin, const ReadOptions& options) {
  return without_codes(read_any(file, origin, options), options.missing);
}

Table read_table(const std::string& bytes, std::string_view origin, const ReadOptions& options) {
  std::istringstream file(bytes);
  return read_table(file, origin, options);
}

}  // namespace kafbench::datasets
