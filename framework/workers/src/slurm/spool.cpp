#include "spool.hpp"

#include <base/checksum.hpp>
#include <utility>

namespace kafbench::workers {

RecordWriter::RecordWriter(const std::filesystem::path& path)
    : path_(path), file_(path, std::ios::binary) {
  check();
}

Offset RecordWriter::append(std::string_view record) {
  const Offset size = record.size();
  const std::string checksum = base::sha256(record);
  file_.write(reinterpret_cast<const char*>(&size), sizeof size) << checksum << record;
  check();
  return std::exchange(end_, end_ + sizeof size + checksum.size() + size);
}

void RecordWriter::flush() {
  file_.flush();
  check();
}

void RecordWriter::check() {
  if (!file_)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
}

RecordReader::RecordReader(const std::filesystem::path& path)
    : file_(path, std::ios::binary | std::ios::ate),
      size_(file_ ? static_cast<Offset>(file_.tellg()) : 0) {}

std::optional<std::string> RecordReader::read(Offset& offset) {
  Offset size = 0;
  std::string checksum(64, 0);
  const Offset start = offset + sizeof size + checksum.size();
  if (start > size_) return std::nullopt;
  file_.seekg(static_cast<std::streamoff>(offset))
      .read(reinterpret_cast<char*>(&size), sizeof size)
      .read(checksum.data(), 64);
  if (size > size_ - start) return std::nullopt;
  std::string record(size, 0);
  if (!file_.read(record.data(), static_cast<std::streamsize>(size)) ||
      base::sha256(record) != checksum)
    return std::nullopt;
  offset = start + size;
  return record;
}

std::string read_only_record(const std::filesystem::path& path) {
  Offset start = 0;
  std::optional<std::string> record = RecordReader(path).read(start);
  if (!record) throw std::runtime_error(path.string() + " is missing or damaged");
  return std::move(*record);
}

void write_only_record(const std::filesystem::path& path, std::string_view record) {
  RecordWriter file(path);
  file.append(record);
  file.flush();
}

}  // namespace kafbench::workers
