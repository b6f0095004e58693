// NumPy's .npy format: a header that is a Python dictionary, then the array's bytes.
#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <datasets/names.hpp>
#include <istream>

#include "formats.hpp"

namespace kafbench::datasets {
namespace {

class NpyFile {
 public:
  NpyFile(std::istream& file, std::string_view origin) : file_(file), origin_(origin) {
    const auto version = static_cast<unsigned char>(take(8)[6]);
    if (version < 1 || version > 3) fail("its version is not 1, 2 or 3");
    const std::uint64_t length = bits(take(version == 1 ? 2 : 4));
    if (length > 1 << 16) fail("its header is too long");
    header_ = take(length);
    read_type();
  }

  Table table() {
    const auto [rows, width] = shape();
    check_shape(rows, width, origin_);
    const auto start = file_.tellg();
    if (static_cast<std::size_t>(file_.seekg(0, std::ios::end).tellg() - start) !=
        rows * width * size_) {
      fail("its length does not match its shape");
    }
    file_.seekg(start);

    Table table{.format = {"NumPy array"}};
    for (std::size_t i = 0; i < width; ++i)
      table.columns.push_back({std::to_string(i + 1), std::vector<double>(rows)});
    const bool by_column = value_of("fortran_order").starts_with("True");
    for (std::size_t i = 0; i < rows * width; ++i) {
      Column& column = table.columns[by_column ? i / rows : i % width];
      const std::size_t row = by_column ? i % rows : i / width;
      column.values[row] = number(bits(take(size_)));
      if (std::isinf(column.values[row]) && column.fault.empty()) {
        column.fault =
            fmt::format("{}: row {} of column {} is infinite", origin_, row + 1, column.name);
      }
    }
    return table;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw DataError(fmt::format("{}: cannot read this as a NumPy array: {}", origin_, cause));
  }

  std::string take(std::size_t count) {
    std::string bytes(count, 0);
    if (!file_.read(bytes.data(), static_cast<std::streamsize>(count))) fail("it is cut short");
    return bytes;
  }

  // The header from this key's value on.
  [[nodiscard]] std::string_view value_of(std::string_view key) const {
    const std::size_t colon = header_.find(':', header_.find(key));
    if (colon == std::string::npos) fail(fmt::format("its header has no {}", key));
    return trim(std::string_view(header_).substr(colon + 1));
  }

  // Such as '<f8'.
  void read_type() {
    const std::string_view type = value_of("descr").substr(0, 5);
    constexpr std::string_view known = "f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1 ";
    if (type.size() < 5 || type[0] != type[4] ||
        known.find(std::string(type.substr(2, 2)) + ' ') == std::string_view::npos) {
      fail("it does not hold plain real numbers; save it as one array of floats");
    }
    big_endian_ = type[1] == '>';
    kind_ = type[2];
    size_ = static_cast<std::size_t>(type[3] - '0');
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> shape() const {
    std::string_view rest = value_of("shape");
    rest = rest.substr(0, rest.find(')'));
    std::vector<std::size_t> sides;
    for (std::size_t at = 0;
         (at = rest.find_first_of("0123456789", at)) != std::string_view::npos;) {
      at = std::from_chars(rest.begin() + at, rest.end(), sides.emplace_back()).ptr - rest.begin();
    }
    if (sides.size() == 1) sides.push_back(1);
    if (sides.size() != 2 || sides[0] == 0 || sides[1] == 0)
      fail("it must have one or two dimensions, and not be empty");
    return {sides[0], sides[1]};
  }

  [[nodiscard]] std::uint64_t bits(std::string_view bytes) const {
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      word = word << 8U | static_cast<unsigned char>(bytes[big_endian_ ? i : bytes.size() - 1 - i]);
    }
    return word;
  }

  [[nodiscard]] double number(std::uint64_t word) const {
    if (kind_ == 'f')
      return size_ == 8 ? std::bit_cast<double>(word)
                        : std::bit_cast<float>(static_cast<std::uint32_t>(word));
    if (kind_ != 'i') return static_cast<double>(word);
    const std::size_t spare = 64 - 8 * size_;
    return static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
  }

  std::istream& file_;
  std::string_view origin_;
  std::string header_;
  bool big_endian_ = false;
  char kind_ = 'f';
  std::size_t size_ = 8;
};

}  // namespace

Table read_npy(std::istream& file, std::string_view origin) {
  return NpyFile(file, origin).table();
}

}  // namespace kafbench::datasets
