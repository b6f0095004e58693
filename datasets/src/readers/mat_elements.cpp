// MathWorks, "MAT-File Format", chapter 1. An element is a tag, with its type and length, and then
// its bytes. A variable is an element of further elements: flags, dimensions, name and content.
#include "mat_elements.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "bytes.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t compressed_type = 15;
constexpr std::size_t opaque_class = 17;

std::string inflated_start(std::string packed) {
  std::string start(1024, 0);
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(packed.data()),
                  .avail_in = static_cast<uInt>(packed.size()),
                  .next_out = reinterpret_cast<Bytef*>(start.data()),
                  .avail_out = static_cast<uInt>(start.size())};
  if (inflateInit(&stream) == Z_OK) inflate(&stream, Z_SYNC_FLUSH);
  inflateEnd(&stream);
  start.resize(stream.total_out);
  return start;
}

class Subelements {
 public:
  Subelements(std::string_view bytes, bool big_endian) : rest_(bytes), big_endian_(big_endian) {}

  std::string_view next() {
    // Up to four bytes may share their tag's eight, with the length beside the type.
    const std::size_t small = word(take(4)) >> 16U;
    if (small > 0) return take(4).substr(0, small);
    const std::size_t size = word(take(4));
    return take((size + 7) / 8 * 8).substr(0, size);
  }

  [[nodiscard]] std::size_t word(std::string_view bytes) const {
    return unsigned_from(bytes.substr(0, 4), big_endian_);
  }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw std::invalid_argument("the start of a variable is damaged");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view rest_;
  bool big_endian_;
};

void read_heading(std::string_view variable, bool big_endian, MatElement& element) {
  Subelements parts(variable.substr(std::min<std::size_t>(variable.size(), 8)), big_endian);
  const std::size_t kind = parts.word(parts.next()) & 0xFFU;
  // An object has no dimensions. Its name is followed by its type system's, and then its class's.
  if (kind != opaque_class) parts.next();
  element.name = parts.next();
  constexpr std::array containers{"unknown", "cell", "struct", "object", "char", "sparse"};
  if (kind < containers.size()) element.class_name = containers.at(kind);
  if (kind > 15) element.class_name = "function_handle";
  if (kind != opaque_class) return;
  parts.next();
  element.class_name = parts.next();
}

}  // namespace

std::vector<MatElement> list_mat_elements(std::istream& file) {
  const auto end = static_cast<std::size_t>(file.seekg(0, std::ios::end).tellg());
  const auto bytes_at = [&](std::size_t offset, std::size_t count) {
    if (offset + count > end) throw std::invalid_argument("it is cut short");
    std::string bytes(count, 0);
    file.seekg(static_cast<std::streamoff>(offset))
        .read(bytes.data(), static_cast<std::streamsize>(count));
    return bytes;
  };
  const bool big_endian = bytes_at(126, 2) == "MI";
  const std::size_t store = unsigned_from(bytes_at(116, 8), big_endian);

  std::vector<MatElement> elements;
  for (std::size_t offset = 128; offset < end; offset += elements.back().size) {
    const std::size_t type = unsigned_from(bytes_at(offset, 4), big_endian);
    const std::size_t size = unsigned_from(bytes_at(offset + 4, 4), big_endian);
    if (offset + 8 + size > end) throw std::invalid_argument("it is cut short");
    MatElement& element = elements.emplace_back(MatElement{offset, 8 + size});
    if (offset == store || size == 0) continue;
    const std::string start = bytes_at(offset, 8 + std::min<std::size_t>(size, 4096));
    read_heading(type == compressed_type ? inflated_start(start.substr(8)) : start, big_endian,
                 element);
  }
  return elements;
}

}  // namespace kafbench::datasets
