#include <datasets/readers.hpp>

#include "support/checks.hpp"

using namespace kafbench::datasets;
using namespace std::string_literals;

namespace {

Table read_npy(const std::string& type, const std::string& order, const std::string& shape,
               const std::string& data) {
  const std::string header =
      "{'descr': " + type + ", 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return read_table("\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data,
                    "f.npy");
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

TEST_CASE("a NumPy file that is not a whole table of real numbers is refused") {
  using kafbench::test::error_of;
  CHECK_CONTAINS(error_of([] { read_npy("'<c16'", "False", "(1,)", ""); }),
                 "f.npy: cannot read this as a NumPy array: it does not hold plain");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(1, 1, 1)", "a"); }),
                 "one or two dimensions");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(3,)", "ab"); }),
                 "does not match its shape");
  CHECK_CONTAINS(error_of([] { read_npy("'|u1'", "False", "(99999999999, 9)", ""); }), "limit");
}
