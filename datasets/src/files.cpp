#include <fmt/format.h>
#include <iconv.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <datasets/files.hpp>
#include <datasets/table.hpp>
#include <fstream>
#include <optional>

namespace kafbench::datasets {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 1 << 16> buffer{};
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  bool valid = true;
  while (valid && input_left > 0) {
    char* output = buffer.data();
    std::size_t output_left = buffer.size();
    const std::size_t status = iconv(converter, &input, &input_left, &output, &output_left);
    valid = status != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(buffer.data(), output);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // Without a mark, UTF-16 shows as a zero beside each of the first two characters.
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : nullptr;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const auto failure = [&](int code) {
    return DataError(
        fmt::format("cannot read {}: {}", path.string(), std::generic_category().message(code)));
  };
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw failure(EISDIR);
  std::ifstream file(path, std::ios::binary);
  if (!file) throw failure(errno);
  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, ignored); !ignored) bytes.reserve(size);
  std::array<char, 1 << 16> buffer{};
  while (file.read(buffer.data(), buffer.size()) || file.gcount() > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (file.bad()) throw failure(errno);
  return bytes;
}

std::string decode_text(std::string bytes, std::string_view origin) {
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
  } else if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
    text = std::move(bytes);
  } else {
    text = to_utf8(bytes, "UTF-8");
    if (!text) text = to_utf8(bytes, "WINDOWS-1252");
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw DataError(fmt::format("{}: this is not text in UTF-8, UTF-16 or Windows-1252", origin));
  }
  if (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  unify_line_ends(*text);
  return std::move(*text);
}

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace kafbench::datasets
