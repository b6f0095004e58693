// Octave's text, sound, headers that do not fit their rows, and files that can only be named.
#include <datasets/readers.hpp>
#include <datasets/row_parser.hpp>

#include "support/checks.hpp"
#include "support/workbook.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using namespace std::string_literals;

namespace {

std::string refusal_of(const std::string& bytes) {
  return kafbench::test::error_of([&] { read_table(bytes, "f"); });
}

constexpr const char* octave_banner =
    "# Created by Octave 7.3.0, Mon Jan 01 00:00:00 2024 UTC <a@b>\n";

}  // namespace

TEST_CASE("Octave's text gives its variables as columns, without scalars or what others contain") {
  const Table table = read_table(octave_banner + R"(# name: X
# type: matrix
# rows: 3
# columns: 2
 1 2
 3 NA
 5 6


# name: c
# type: cell
# rows: 1
# columns: 2
# name: <cell-element>
# type: string
# elements: 1
# length: 11
a
# name: q
# name: <cell-element>
# type: scalar struct
# ndims: 2
 1 1
# length: 1
# name: inner
# type: matrix
# rows: 1
# columns: 4
 1 2 3 4


# name: fs
# type: scalar
8000


# name: k
# type: int16 matrix
# ndims: 2
 3 2
  1
  2
  3
  4
  5
  6


# name: t
# type: double_range
# base, limit, increment
0 1 0.5
)"s,
                                 "f");
  CHECK(names_of(table) == "X_1|X_2|k_1|k_2|t");
  CHECK(table.columns[0].values == std::vector{1.0, 3.0, 5.0});
  CHECK(std::isnan(table.columns[1].values[1]));
  CHECK(table.columns[3].values == std::vector{4.0, 5.0, 6.0});
  CHECK(table.columns[4].values == std::vector{0.0, 0.5, 1.0});
  CHECK_CONTAINS(remarks_of(table), "c is not read: it is a cell array");
}

TEST_CASE("Octave's text that makes no table says why") {
  const std::string start = octave_banner + "# name: A\n# type: matrix\n"s;
  CHECK_CONTAINS(refusal_of(start + "# ndims: 3\n 2 2 2\n1\n2\n3\n4\n5\n6\n7\n8\n"),
                 "A is a 3-D array");
  CHECK_CONTAINS(refusal_of(start + "# rows: 3\n# columns: 1\n1\n2\n"),
                 "f:2: cannot read this as Octave's text: A should have 3 numbers, and has 2");
  CHECK(names_of(read_table("# name: rig 4\n# type: thermal\nx,y\n1,2\n", "f")) == "x|y");
}

TEST_CASE("a sound file has a column for each channel, and one that is cut short says so") {
  const std::string wave =
      "RIFF\x30\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0\x40\x1F\0\0\0\x7D\0\0\4\0\x10\0"
      "data\x0C\0\0\0\0\x40\0\x80\0\x20\0\0\0\xC0\0\x10"s;
  const Table table = read_table(wave, "f");
  CHECK(names_of(table) == "channel_1|channel_2");
  CHECK(table.columns[0].values == std::vector{0.5, 0.25, -0.5});
  CHECK(table.columns[1].values == std::vector{-1.0, 0.0, 0.125});
  CHECK(table.remarks.empty());
  CHECK_CONTAINS(remarks_of(read_table(wave.substr(0, wave.size() - 4), "f")), "cut short");
  CHECK_CONTAINS(refusal_of(wave.substr(0, 20)), "f: cannot read this as sound");
}

TEST_CASE("a header that is too short keeps its names where their columns are clear") {
  const Table flagged = read_table("x,y\n0.5,1.5,0\n0.25,2.5,0\n", "f");
  CHECK(names_of(flagged) == "x|y|3");
  CHECK(flagged.columns[2].is_unnamed);
  CHECK_CONTAINS(remarks_of(flagged), "the last column is taken as unnamed");
  CHECK(names_of(read_table("n,y\n1,1.5,0\n2,2.5,0\n", "f")) == "n|y|3");
  CHECK(names_of(read_table("\"x\" \"y\"\n\"1\" 0.5 1.5\n\"2\" 0.25 2.5\n", "f")) == "1|x|y");
  // Row numbers, a shuffled index, times, decimal commas and thousands.
  for (const char* text : {"x y\n1 0.5 1.5\n2 0.25 2.5\n", "x y\n7 0.5 1.5\n2 0.25 2.5\n",
                           "x y\n0.1 0.5 1.5\n0.2 0.25 2.5\n", "x,y\n7,1,25\n3,2,5\n",
                           "x,y\n0.5,1,234.5\n0.7,2,345.5\n"})
    CHECK_CONTAINS(refusal_of(text),
                   "f:1: the header has 2 names, but the rows below it have 3 fields");
  CHECK_CONTAINS(refusal_of("x,y\n0.5,1.5\n0.25,2.5,0\n0.5,1.5\n"), "f:3: this row has 3 fields");
}

TEST_CASE("two rows of labels name the columns together only where one will not do") {
  const std::string numbers = "1.5,2,3,4,5\n1.5,2,3,4,5\n";
  CHECK(names_of(read_table("Inlet,,Outlet,,\nT,p,T,p,Power\n°C,bar,°C,bar,kW\n" + numbers, "f")) ==
        "Inlet T|Inlet p|Outlet T|Outlet p|Power");
  CHECK(names_of(read_table(",In,In,Out,Out\n,T,p,T,p\n" + numbers, "f")) ==
        "1|In T|In p|Out T|Out p");
  CHECK(names_of(read_table("Site,A,,,\na,b,c,d,e\n" + numbers, "f")) == "a|b|c|d|e");
}

TEST_CASE("Octave's text has complex matrices and scalars") {
  const std::string head = octave_banner + "# name: z\n# type: "s;
  const Table table = read_table(
      head +
          "complex matrix\n# rows: 3\n# columns: 2\n (1,2) (3,-4)\n (5,0) (NaN,1)\n (0,6) (7,8)\n"
          "\n# name: g\n# type: complex scalar\n(1,1)\n",
      "f");
  CHECK(names_of(table) == "z_1|z_2");
  CHECK(numbers_text(table.columns[0]) == "1+2j 5+0j 0+6j");
  CHECK(numbers_text(table.columns[1]) == "3-4j nan+nanj 7+8j");
  const std::string row = head + "float complex matrix\n# rows: 1\n# columns: 2\n (1,2) ";
  CHECK_CONTAINS(read_table(row + "(1,-Inf)\n", "f").columns[0].fault,
                 "row 2 of column \"z\" is infinite");
  CHECK_CONTAINS(refusal_of(row + "(1,)\n"), "not a number");
}

TEST_CASE("a format that is not read is called by its name") {
  CHECK_CONTAINS(refusal_of("PAR1\x15\0"s), "Parquet");
  CHECK_CONTAINS(refusal_of("Octave-1-L\0"s), "save -v7");
  CHECK_CONTAINS(refusal_of(kafbench::test::zipped({{"a.csv", "1"}})), "unpack it first");
  CHECK_CONTAINS(refusal_of(kafbench::test::zipped({{"mimetype", "x"}})), "OpenDocument");
}

TEST_CASE("numbers under groups are labels only where they cannot well be data") {
  const std::string numbers = "1.5,2,3,4,5\n2.5,2,3,4,5\n";
  const Table sensors = read_table("In,,Out,,y\n1,2,1,2,\n" + numbers, "f");
  CHECK(names_of(sensors) == "In 1|In 2|Out 1|Out 2|y");
  CHECK(sensors.rows() == 2);
  CHECK(read_table("In,In,Out,Out\n50,60,50,60\n1.5,2,3,4\n2.5,2,3,4\n", "f").rows() == 2);
  CHECK(read_table("In,,Out,,y\n1,2,1,2,7\n" + numbers, "f").rows() == 3);
  CHECK(read_table("In,In,Out,Out\n0,0,0,0\n1.5,2,3,4\n2.5,2,3,4\n", "f").rows() == 3);
}

TEST_CASE("Octave's text is read with any line ends, and in UTF-16") {
  const std::string text = octave_banner +
                           "# name: t\n# type: matrix\n# rows: 1\n# columns: 3\n1 2 3\n\n"
                           "# name: y\n# type: matrix\n# rows: 2\n# columns: 1\n1\n2\n"s;
  std::string wide = "\xFF\xFE";
  std::string returns;
  for (const char c : text) {
    wide += {c, '\0'};
    returns += c == '\n' ? '\r' : c;
  }
  for (const std::string& bytes : {text, wide, returns}) {
    const Table table = read_table(bytes, "f");
    CHECK(names_of(table) == "t");
    CHECK_CONTAINS(kafbench::test::error_of([&] { return table.find("y", "f"); }),
                   "y of f is not read: it is 2 × 1, and the columns are as long as t");
  }
}
