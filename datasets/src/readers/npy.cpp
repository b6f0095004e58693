// NumPy's .npy format: a header that is a Python dictionary, then the array's bytes. An .npz file
// is a zip archive of those.
#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <bit>
#include <charconv>
#include <cmath>
#include <istream>
#include <sstream>

#include "bytes.hpp"
#include "formats.hpp"
#include "variables.hpp"

namespace kafbench::datasets {
namespace {

class NpyFile {
 public:
  NpyFile(std::istream& file, std::string_view origin) : file_(file), origin_(origin) {
    const auto version = static_cast<unsigned char>(take(8)[6]);
    if (version < 1 || version > 3) fail("its version is not 1, 2 or 3");
    const std::uint64_t length = unsigned_from(take(version == 1 ? 2 : 4), false);
    if (length > 1 << 16) fail("its header is too long");
    header_ = take(length);
    read_type();
  }

  Variable variable() {
    const std::vector<std::size_t> sides = shape();
    Variable variable = shaped_variable(sides);
    if (!obstacle_.empty()) return {.obstacle = obstacle_};
    if (!variable.obstacle.empty()) return variable;
    variable.is_complex = kind_ == 'c';
    variable.numbers.resize(checked_count(variable));
    if (variable.is_complex) variable.imaginary.resize(variable.numbers.size());
    for_each_cell(variable, [&](std::size_t row, std::size_t column) {
      const std::size_t at = column * variable.rows + row;
      variable.numbers[at] = take_number();
      if (variable.is_complex) variable.imaginary[at] = take_number();
    });
    return variable;
  }

  // Unlike one of several variables, a lone array is never turned round, and is not held twice.
  Table table() {
    const Variable array = shaped_variable(shape());
    if (!obstacle_.empty()) fail("it " + obstacle_);
    if (!array.obstacle.empty()) fail("it " + array.obstacle);
    check_shape(array.rows, array.columns, origin_);
    if (checked_count(array) == 0) fail("it is empty");
    Table table{.format = {"NumPy array"}};
    for (std::size_t i = 0; i < array.columns; ++i)
      table.columns.push_back({std::to_string(i + 1), std::vector<double>(array.rows)});
    if (kind_ == 'c') std::ranges::for_each(table.columns, make_complex);
    for_each_cell(array, [&](std::size_t row, std::size_t column) {
      table.columns[column].values[row] = take_number();
      if (kind_ == 'c') table.columns[column].imaginary[row] = take_number();
    });
    for (Column& column : table.columns) blame_infinity(column, origin_);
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
    return base::trim(std::string_view(header_).substr(colon + 1));
  }

  // Such as '<f8'.
  void read_type() {
    const std::string_view quoted = value_of("descr");
    const std::string_view type = quoted.substr(0, quoted.find_first_of("'\"", 1))
                                      .substr(std::min<std::size_t>(quoted.size(), 1));
    if (quoted.starts_with('[')) {
      obstacle_ = "is a structured array; save each field as an array of its own, with numpy.savez";
      return;
    }
    if (type.size() < 2) fail("its type is damaged");
    big_endian_ = type[0] == '>';
    kind_ = type[1];
    constexpr std::string_view known = " f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1 ";
    if (known.find(fmt::format(" {} ", type.substr(1))) != std::string_view::npos &&
        type.size() == 3) {
      size_ = static_cast<std::size_t>(type[2] - '0');
    } else if (type.substr(1) == "c8" || type.substr(1) == "c16") {
      size_ = type.ends_with('8') ? 4 : 8;
    } else if (kind_ == 'c') {
      obstacle_ =
          fmt::format("holds complex long doubles ({}); save it with astype(complex)", type);
    } else {
      static const std::map<char, const char*> contents{
          {'O', "Python objects"}, {'U', "text"},      {'S', "text"},
          {'M', "dates"},          {'m', "durations"}, {'f', "long doubles"}};
      obstacle_ =
          fmt::format("holds {} ({}); save numbers, as with astype(float)",
                      contents.contains(kind_) ? contents.at(kind_) : "an unknown type", type);
    }
  }

  [[nodiscard]] std::vector<std::size_t> shape() const {
    std::string_view rest = value_of("shape");
    rest = rest.substr(0, rest.find(')'));
    std::vector<std::size_t> sides;
    for (std::size_t at = 0;
         (at = rest.find_first_of("0123456789", at)) != std::string_view::npos;) {
      at = std::from_chars(rest.begin() + at, rest.end(), sides.emplace_back()).ptr - rest.begin();
    }
    return sides;
  }

  std::size_t checked_count(const Variable& array) {
    const auto start = file_.tellg();
    const auto bytes = static_cast<double>(file_.seekg(0, std::ios::end).tellg() - start);
    file_.seekg(start);
    if (bytes != static_cast<double>(array.rows) * static_cast<double>(array.columns) *
                     static_cast<double>(kind_ == 'c' ? 2 * size_ : size_))
      fail("its length does not match its shape");
    return array.rows * array.columns;
  }

  // In the order of the file.
  void for_each_cell(const Variable& array, const auto& visit) const {
    const bool by_column = value_of("fortran_order").starts_with("True");
    for (std::size_t i = 0; i < array.rows * array.columns; ++i) {
      visit(by_column ? i % array.rows : i / array.columns,
            by_column ? i / array.rows : i % array.columns);
    }
  }

  double take_number() { return number(unsigned_from(take(size_), big_endian_)); }

  // IEEE 754's binary16: a sign, five bits of exponent and ten of fraction.
  static double half_precision(std::uint64_t word) {
    const auto exponent = static_cast<int>(word >> 10U & 31U);
    const auto fraction = static_cast<double>(word & 1023U);
    double size =
        exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
    if (exponent == 31) size = fraction == 0 ? HUGE_VAL : no_value;
    return word >> 15U == 0 ? size : -size;
  }

  [[nodiscard]] double number(std::uint64_t word) const {
    if (kind_ == 'f' && size_ == 2) return half_precision(word);
    if (kind_ == 'f' || kind_ == 'c')
      return size_ == 8 ? std::bit_cast<double>(word)
                        : std::bit_cast<float>(static_cast<std::uint32_t>(word));
    if (kind_ != 'i') return static_cast<double>(word);
    const std::size_t spare = 64 - 8 * size_;
    return static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
  }

  std::istream& file_;
  std::string_view origin_;
  std::string header_;
  std::string obstacle_;  // as in Variable
  bool big_endian_ = false;
  char kind_ = 'f';
  std::size_t size_ = 8;  // of a number, or of each part of a complex one
};

}  // namespace

Table read_npy(std::istream& file, std::string_view origin) {
  return NpyFile(file, origin).table();
}

Table read_npz(const ZipArchive& archive, std::string_view origin) {
  Variables variables;
  for (const std::string& name : archive.names()) {
    if (!name.ends_with(".npy")) continue;
    std::istringstream array(archive.read_whole(name));
    const std::string place = fmt::format("{}, {}", origin, name);
    variables[name.substr(0, name.size() - 4)] = NpyFile(array, place).variable();
  }
  if (variables.contains("indptr") && variables.contains("format"))
    throw DataError(fmt::format("{}: this is a SciPy sparse matrix; save its toarray()", origin));
  return table_of_variables(variables, origin, "NumPy archive");
}

}  // namespace kafbench::datasets
