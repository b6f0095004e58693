#include <datasets/readers.hpp>

#include "support/checks.hpp"
#include "support/workbook.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using namespace std::string_literals;

namespace {

std::string npy(const std::string& type, const std::string& order, const std::string& shape,
                const std::string& data) {
  const std::string header =
      "{'descr': " + type + ", 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

Table read_npy(const std::string& type, const std::string& order, const std::string& shape,
               const std::string& data) {
  return read_table(npy(type, order, shape, data), "f.npy");
}

}  // namespace

TEST_CASE("a NumPy array is read in either order and either byte order") {
  CHECK(read_npy("'|i1'", "False", "(2, 2)", "\1\2\3\xFF").columns[1].values ==
        std::vector{2.0, -1.0});
  CHECK(read_npy("'|u1'", "True", "(2, 2)", "\1\2\3\xFF").columns[1].values ==
        std::vector{3.0, 255.0});
  CHECK(read_npy("'<f8'", "False", "(1,)", "\0\0\0\0\0\0\xF8\x3F"s).columns[0].values ==
        std::vector{1.5});
  CHECK(read_npy("'>f4'", "False", "(1,)", "\xBF\xC0\0\0"s).columns[0].values == std::vector{-1.5});
}

TEST_CASE("a NumPy file that is not a whole table of numbers is refused") {
  using kafbench::test::error_of;
  CHECK_CONTAINS(error_of([] { read_npy("'<c32'", "False", "(1,)", ""); }),
                 "f.npy: cannot read this as a NumPy array: it holds complex long doubles");
  CHECK_CONTAINS(error_of([] { read_npy("'<c8'", "False", "(1,)", "abcd"); }), "does not match");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(2, 1, 2, 2)", "abcdefgh"); }),
                 "4-D array, 2 × 1 × 2 × 2");
  CHECK_CONTAINS(error_of([] { read_npy("'|O'", "False", "(1,)", ""); }), "Python objects");
  CHECK_CONTAINS(error_of([] { read_npy("[('a', '<f8')]", "False", "(1,)", ""); }), "structured");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(3,)", "ab"); }),
                 "does not match its shape");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(99999999999, 9)", ""); }), "limit");
}

TEST_CASE("complex NumPy arrays are read in either size, order and byte order") {
  const std::string one_to_eight =
      "\x3F\x80\0\0\x40\0\0\0\x40\x40\0\0\x40\x80\0\0\x40\xA0\0\0\x40\xC0\0\0\x40\xE0\0\0\x41\0\0\0"s;
  CHECK(numbers_text(read_npy("'>c8'", "False", "(2, 2)", one_to_eight).columns[1]) == "3+4j 7+8j");
  CHECK(numbers_text(read_npy("'>c8'", "True", "(2, 2)", one_to_eight).columns[1]) == "5+6j 7+8j");
  CHECK(numbers_text(read_npy("'<c16'", "False", "(1,)", "\0\0\0\0\0\0\xF8\x3F\0\0\0\0\0\0\0\xC0"s)
                         .columns[0]) == "1.5-2j");
  const Table archive = read_table(
      kafbench::test::zipped({{"z.npy", npy("'>c8'", "False", "(4,)", one_to_eight)}}), "f.npz");
  CHECK(numbers_text(archive.columns[0]) == "1+2j 3+4j 5+6j 7+8j");
}

TEST_CASE("half-precision numbers are read, down to the least") {
  CHECK(read_npy("'>f2'", "False", "(4,)", "\x3C\0\xC1\0\x7B\xFF\0\1"s).columns[0].values ==
        std::vector{1.0, -2.5, 65504.0, 0x1p-24});
}

TEST_CASE("the longest arrays of an .npz are its columns") {
  const Table table =
      read_table(kafbench::test::zipped({{"X.npy", npy("'|u1'", "False", "(3, 2)", "\1\2\3\4\5\6")},
                                         {"y.npy", npy("'|u1'", "False", "(3,)", "\7\7\7")},
                                         {"rate.npy", npy("'|u1'", "False", "()", "\7")},
                                         {"names.npy", npy("'<U1'", "False", "(1,)", "a\0\0\0"s)}}),
                 "f.npz");
  CHECK(names_of(table) == "X_1|X_2|y");
  CHECK(table.columns[1].values == std::vector{2.0, 4.0, 6.0});
  CHECK_CONTAINS(remarks_of(table), "names is not read: it holds text");
}
