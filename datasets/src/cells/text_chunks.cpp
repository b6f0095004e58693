#include "text_chunks.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>
#include <istream>
#include <optional>
#include <utility>

namespace kafbench::datasets {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunk_bytes = 1 << 20;

std::optional<std::string> to_utf8(std::string& bytes, const std::string& encoding,
                                   std::string_view origin) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw DataError(fmt::format("{}: this system's iconv cannot read {}; save the file as UTF-8",
                                origin, encoding));
  }
  std::string text(3 * bytes.size(), 0);  // the most that any of these encodings grows
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  iconv(converter, &input, &input_left, &output, &output_left);
  iconv_close(converter);
  text.resize(text.size() - output_left);
  return input_left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows as a zero beside each of the first two characters.
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : nullptr;
}

}  // namespace

TextChunks::TextChunks(std::istream& file, std::string_view origin) : file_(file), origin_(origin) {
  read_more();
  if (const char* wide = wide_encoding(pending_)) {
    encoding_ = wide;
    unit_ = encoding_.starts_with("UTF-16") ? 2 : 4;
  }
}

bool TextChunks::append_to(std::string& text) {
  std::size_t end = 0;
  while (end == 0) {
    if (pending_.size() > limits::row_bytes)
      throw DataError(fmt::format("{}: a line is longer than the limit of 16 MiB", origin_));
    end = read_more() ? last_line_end() : pending_.size();
    if (pending_.empty()) return false;
  }
  std::string lines = decode(pending_.substr(0, end));
  pending_.erase(0, end);
  if (lines.starts_with("\xEF\xBB\xBF")) lines.erase(0, 3);

  std::size_t kept = 0;
  for (const char c : lines) {
    if (std::exchange(after_return_, c == '\r') && c == '\n') continue;
    lines[kept++] = after_return_ ? '\n' : c;
  }
  text.append(lines, 0, kept);
  return true;
}

bool TextChunks::read_more() {
  const std::size_t old = pending_.size();
  std::array<char, 1 << 14> block{};
  while (pending_.size() < old + chunk_bytes &&
         file_.read(block.data(), block.size()).gcount() > 0) {
    pending_.append(block.data(), static_cast<std::size_t>(file_.gcount()));
  }
  if (file_.bad()) throw DataError(fmt::format("cannot read all of {}", origin_));

  return pending_.size() > old;
}

// Just past it, or 0 if there is none.
std::size_t TextChunks::last_line_end() const {
  const std::size_t low_byte = encoding_.ends_with("BE") ? unit_ - 1 : 0;
  for (std::size_t end = pending_.size() / unit_ * unit_; end > 0; end -= unit_) {
    const std::string_view unit = std::string_view(pending_).substr(end - unit_, unit_);
    const bool is_narrow = static_cast<std::size_t>(std::ranges::count(unit, 0)) == unit_ - 1;
    if (is_narrow && (unit[low_byte] == '\n' || unit[low_byte] == '\r')) return end;
  }
  return 0;
}

std::string TextChunks::decode(std::string bytes) {
  const bool is_ascii =
      unit_ == 1 && std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; });
  std::optional<std::string> text = is_ascii ? bytes : to_utf8(bytes, encoding_, origin_);
  if (!text && unit_ == 1) text = to_utf8(bytes, encoding_ = "Windows-1252", origin_);
  if (!text || text->find('\0') != std::string::npos) {
    throw DataError(fmt::format("{}: this is not text in UTF-8, UTF-16 or Windows-1252", origin_));
  }
  return std::move(*text);
}

}  // namespace kafbench::datasets
