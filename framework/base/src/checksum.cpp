#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nettle/sha2.h>
#include <nettle/version.h>

#include <array>
#include <base/checksum.hpp>
#include <cstring>
#include <fstream>

namespace kafbench::base {
namespace {

class Digest {
 public:
  Digest() { sha256_init(&context_); }
  void add(std::string_view bytes) {
    sha256_update(&context_, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  }

  std::string finish() {
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
#if NETTLE_VERSION_MAJOR < 4
    sha256_digest(&context_, digest.size(), digest.data());
#else
    sha256_digest(&context_, digest.data());
#endif
    return fmt::format("{:02x}", fmt::join(digest, ""));
  }

 private:
  sha256_ctx context_{};
};

}  // namespace

std::string sha256(std::string_view bytes) {
  Digest digest;
  digest.add(bytes);
  return digest.finish();
}

std::string sha256_of_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  Digest digest;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()).gcount() > 0)
    digest.add({block.data(), static_cast<std::size_t>(file.gcount())});
  if (!file.is_open() || file.bad())
    throw std::runtime_error(
        fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  return digest.finish();
}

}  // namespace kafbench::base
