#include <bit>
#include <kafbench/sdk/archive.hpp>
#include <stdexcept>

namespace kafbench {
namespace {

void require_fit(bool fits) {
  if (!fits) throw std::runtime_error("its state does not fit this version of the plugin");
}

}  // namespace

Archive::Archive(std::size_t version, std::size_t capacity)
    : loading_(false), version_(version), capacity_(capacity) {
  field(version_);
}

Archive::Archive(std::string_view bytes, std::size_t newest) : loading_(true), unread_(bytes) {
  if (bytes.size() % 8 != 0)
    throw std::runtime_error(
        "its state does not fit this plugin; if another with the same id saved it, give that one's "
        "folder with --plugin-dir");
  field(version_);
  if (version_ > newest) throw std::runtime_error("it was saved by a newer version of the plugin");
}

void Archive::count(std::size_t& items) {
  field(items);
  require_fit(!loading_ || items <= unread_.size() / 8);
}

std::string Archive::finish() && {
  require_fit(unread_.empty());
  return std::move(saved_);
}

void Archive::word(std::uint64_t& bits) {
  if (!loading_) {
    size_ += 8;
    if (size_ > capacity_) return;
    for (unsigned byte = 0; byte < 8; ++byte) saved_ += static_cast<char>(bits >> 8 * byte);
    return;
  }
  require_fit(unread_.size() >= 8);
  bits = 0;
  for (unsigned byte = 0; byte < 8; ++byte)
    bits |= std::uint64_t{static_cast<unsigned char>(unread_[byte])} << 8 * byte;
  unread_.remove_prefix(8);
}

void Archive::field(double& number) {
  auto bits = std::bit_cast<std::uint64_t>(number);
  word(bits);
  number = std::bit_cast<double>(bits);
}

void Archive::field(std::span<double> numbers) {
  std::size_t size = numbers.size();
  count(size);
  require_fit(size == numbers.size());
  for (double& number : numbers) field(number);
}

void Archive::field(std::complex<double>& number) {
  for (double& part : std::span(reinterpret_cast<double*>(&number), 2)) field(part);
}

void Archive::field(std::span<std::complex<double>> numbers) {
  field(std::span(reinterpret_cast<double*>(numbers.data()), 2 * numbers.size()));
}

}  // namespace kafbench
