#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <cerrno>
#include <datasets/files.hpp>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>
#include <fstream>
#include <sstream>

#include "readers/text_chunks.hpp"

namespace kafbench::datasets {
namespace {

template <class Consume>
void for_each_block(std::istream& file, const std::filesystem::path& path, const Consume& consume) {
  std::array<char, 1 << 16> buffer{};
  while (file.read(buffer.data(), buffer.size()) || file.gcount() > 0) {
    consume(std::string_view(buffer.data(), static_cast<std::size_t>(file.gcount())));
  }
  if (file.bad()) throw DataError(fmt::format("cannot read all of {}", path.string()));
}

class Digest {
 public:
  Digest() { EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr); }
  void add(std::string_view bytes) { EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()); }

  std::string finish() {
    std::array<unsigned char, 32> digest{};
    EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr);
    return fmt::format("{:02x}", fmt::join(digest, ""));
  }

 private:
  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free};
};

}  // namespace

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
  for_each_block(file, path, [&](std::string_view block) {
    if (bytes.size() > limits::unpacked_bytes)
      throw DataError(
          fmt::format("cannot read {}: it is larger than the limit of 4 GiB", path.string()));
    bytes += block;
  });
  return bytes;
}

std::string decode_text(const std::string& bytes, std::string_view origin) {
  std::istringstream file(bytes);
  std::string text;
  for (TextChunks chunks(file, origin); chunks.append_to(text);) {
  }
  return text;
}

std::string sha256(std::string_view bytes) {
  Digest digest;
  digest.add(bytes);
  return digest.finish();
}

std::string sha256_of_file(const std::filesystem::path& path) {
  std::ifstream file = open_input(path);
  Digest digest;
  for_each_block(file, path, [&](std::string_view block) { digest.add(block); });
  return digest.finish();
}

}  // namespace kafbench::datasets
