#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <datasets/files.hpp>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>
#include <fstream>
#include <sstream>

#include "text_chunks.hpp"

namespace kafbench::datasets {

std::ifstream open_input(const std::filesystem::path& path) {
  const auto failure = [&](std::string_view cause) {
    return DataError(fmt::format("cannot read {}: {}", path.string(), cause));
  };
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw failure("it is a folder");
  if (const auto size = std::filesystem::file_size(path, error);
      !error && size > limits::file_bytes) {
    throw failure("it is larger than the limit of 16 GiB");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw failure(std::generic_category().message(errno));
  return file;
}

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream file = open_input(path);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    if (bytes.size() > limits::unpacked_bytes)
      throw DataError(
          fmt::format("cannot read {}: it is larger than the limit of 4 GiB", path.string()));
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (file.bad()) throw DataError(fmt::format("cannot read all of {}", path.string()));
  return bytes;
}

std::string decode_text(const std::string& bytes, std::string_view origin) {
  std::istringstream file(bytes);
  std::string text;
  for (TextChunks chunks(file, origin); chunks.append_to(text);) {
  }
  return text;
}

}  // namespace kafbench::datasets
