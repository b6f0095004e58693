#include <fmt/ranges.h>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/matching.hpp>
#include <datasets/number_list.hpp>
#include <datasets/record_parser.hpp>
#include <datasets/recordings.hpp>
#include <datasets/row_parser.hpp>
#include <datasets/rows.hpp>
#include <datasets/side_by_side.hpp>

#include "support/checks.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using kafbench::test::error_of;

namespace {

std::string first_column_in(const std::string& text, const ReadOptions& options = {}) {
  const Column column = read_table(text, "f", options).columns[0];
  return column.fault.empty() ? numbers_text(column) : column.fault;
}

Source source_of_text(const std::string& name, const std::string& text) {
  return {.name = name,
          .checksum = name,
          .table = for_every_seed(std::make_shared<const Table>(read_table(text, name))),
          .files = {name}};
}

std::string parsed_rows(RecordParser& parser, const std::vector<std::string>& lines) {
  std::vector<std::string> rows;
  for (const std::string& line : lines) {
    parser.parse(line, [&](std::span<const double> row) {
      rows.push_back(fmt::to_string(fmt::join(row, " ")));
    });
  }
  return fmt::to_string(fmt::join(rows, "|"));
}

}  // namespace

TEST_CASE("complex numbers are read as each program writes them, with or without a header") {
  for (const char* cell :
       {"1.5-2j", "1.5-2i", "(1.5-2j)", " (1.500e+00-2.000e+00j)", "(1.5e+00+-2.0e+00j)",
        "1.5 - 2i", "+15e-1-2e0J", "1.5 - 2.0im", "1.5−2i", "\"1.5-2i\""}) {
    for (const char* layout :
         {"{0}\n{0}\n", "z\n{0}\n{0}\n", "z,y\n{0},1\n{0},2\n", "{0};{0}\n{0};{0}\n",
          "{0}\t1\n{0}\t2\n", "{0}  {0}\n{0}  {0}\n", "# z y\n{0} 1\n{0} 2\n"}) {
      const std::string text = fmt::format(fmt::runtime(layout), cell);
      CAPTURE(text);
      CHECK(first_column_in(text) == "1.5-2j 1.5-2j");
    }
  }
}

TEST_CASE("a complex column may have real and imaginary cells, from its first row on") {
  CHECK(first_column_in("2j\n3\n1-i\n-i\ni\n") == "0+2j 3+0j 1-1j 0-1j 0+1j");
  CHECK(first_column_in("z\n-i\n1+i\n") == "0-1j 1+1j");
  CHECK(first_column_in("z\n1\n2j\n") == "1+0j 0+2j");
  CHECK(first_column_in("z\n0.5j\n2j\n") == "0+0.5j 0+2j");
  CHECK(names_of(read_table("i,j\n1+2j,3-4j\n", "f")) == "i|j");
}

TEST_CASE("complex numbers may have decimal commas, but a column has one mark") {
  CHECK(first_column_in("1,5-2,25i;1\n1,234;2\n") == "1.5-2.25j 1.234+0j");
  CHECK(first_column_in("1,5-2,5i\n3+0,5i\n") == "1.5-2.5j 3+0.5j");
  CHECK(first_column_in("z\n1,5-2i\n3+0,5i\n") == "1.5-2j 3+0.5j");
  CHECK_CONTAINS(first_column_in("z;y\n1.5-2i;1\n1,5-2i;2\n"),
                 R"(f:3: column "z" has "1,5-2i", but its decimal mark is a point)");
}

TEST_CASE("a complex number is missing if a part is, and a fault if a part is infinite") {
  CHECK(first_column_in("z\n(nan+nanj)\n1+2j\nNaN + 0i\nNA\n") ==
        "nan+nanj 1+2j nan+nanj nan+nanj");
  for (const char* cell : {"inf+1j", "1-Infi", "(nan+infj)", "1e999+1j", "1+2k", "1+2j+3", "1 2j"})
    CHECK_CONTAINS(first_column_in(fmt::format("z,y\n1+2j,1\n{},2\n3j,3\n", cell)),
                   fmt::format(R"(f:3: column "z" has "{}", which is not a finite number)", cell));
  CHECK(first_column_in("z\n-9\n-9+0j\n-9-9j\n-9+1j\n7.0+7.0i\n", {.missing = {"-9", "7+7j"}}) ==
        "nan+nanj nan+nanj nan+nanj -9+1j nan+nanj");
}

TEST_CASE("labels that look like imaginary numbers stay labels") {
  for (const auto& labels : std::vector<std::vector<std::string>>{
           {"2j", "3i"}, {"i", "j"}, {"2.5J", "3.5J"}, {"1-h", "1-i"}, {"2j", "x"}}) {
    const Table table =
        read_table(fmt::format("c,y\n{0},1\n{1},2\n{0},3\n", labels[0], labels[1]), "f");
    CHECK(table.columns[0].is_category());
    CHECK(!table.columns[0].has_numbers);
    CHECK(table.columns[0].spelling.labels == labels);
  }
  const Table keyed = read_table("c,y\n1+2j,1\n3+4j,2\n", "f", {.keys = {"c"}});
  CHECK(keyed.columns[0].spelling.labels == std::vector<std::string>{"1+2j", "3+4j"});
  CHECK_CONTAINS(first_column_in("x\n1\n2\ni\n"), R"(has "i", which is not a finite number)");
}

TEST_CASE("a complex number survives being written as text") {
  const std::complex<double> number(0.1, -1e-300 / 3);
  CHECK(complex_in(complex_text(number)) == number);
  CHECK(complex_in(" 2j ") == std::complex<double>(0, 2));
  for (const char* text : {"2", "j", "", "1,5+2j", "nan+1j", "h"}) CHECK(!complex_in(text));
}

TEST_CASE("imaginary parts stay with their rows when a table is cut or joined") {
  Source source = source_of_text("a", "z,x\n1+2j,2j\n3+4j,1\n5+6j,2\n");
  keep_rows(source, {1, 2});
  CHECK(numbers_text(source.table(0)->columns[0]) == "3+4j 5+6j");
  CHECK(numbers_text(source.table(0)->columns[1]) == "1 2");
  keep_first_rows(source, 1);
  CHECK(source.table(0)->columns[0].imaginary == std::vector{4.0});

  const Source real = source_of_text("b", "z\n1\nNA\n");
  const Source complex = source_of_text("c", "z\n1+2j\nNA\n");
  CHECK(!real.table(0)->columns[0].has_values_of(complex.table(0)->columns[0]));
  CHECK(numbers_text(join_side_by_side({{"p", real}, {"q", complex}}).table(0)->columns[1]) ==
        "1+2j nan+nanj");
  const Source runs = join_recordings({real, complex});
  CHECK(numbers_text(runs.recordings[0]->columns[0]) == "1+0j nan+nanj");
  CHECK(numbers_text(runs.recordings[1]->columns[0]) == "1+2j nan+nanj");

  CHECK(numbers_text(match_columns(*real.table(0), "b", *complex.table(0), {}).table.columns[0]) ==
        "1+0j nan+nanj");
  CHECK_CONTAINS(match_columns(*complex.table(0), "c", *real.table(0), {}).misfits.at(0),
                 R"(c has complex numbers in "z", where the training data have real ones)");
}

TEST_CASE("a list from a file is complex for whoever takes that, and is refused for the others") {
  for (const char* text : {"1\n2-3j\n4\n", "1,2-3j,4\n"}) {
    const Table table = read_table(text, "f");
    CHECK(numbers_in(table, "f", {}).values == std::vector{1.0, 2.0, 4.0});
    CHECK(numbers_in(table, "f", {}).imaginary == std::vector{0.0, -3.0, 0.0});
    CHECK_CONTAINS(error_of([&] { list_in(table, "f", {}); }),
                   "f: item 1 of the list, counted from 0, is the complex number 2-3j");
  }
}

TEST_CASE("a stream's rows have imaginary parts, and may lack any of their targets") {
  const Table table = read_table("z,x,a,b\n1+2j,1,3j,1\n1+2j,2,1.5+1j,2\n", "f");
  RecordParser parser(RecordFormat::of(table, {0, 1, 2, 3}, {"-9"}), {0, 1},
                      std::vector<std::size_t>{2, 3});
  CHECK(parsed_rows(parser, {"2j,5,1-i,6", "7,5,-9+0j", "(1+1j),5"}) ==
        "0 5 1 6 0 2 0 -1 0|7 5 nan nan 0 0 0 nan 0|1 5 nan nan 0 1 0 nan 0");
  CHECK(parsed_rows(parser, {"b,x,z", "1,2,3+4j"}) == "3 2 nan 1 0 4 0 nan 0");
  CHECK_CONTAINS(error_of([&] { parsed_rows(parser, {"1,2+1j,3"}); }),
                 R"(column "x" has "2+1j", which is complex, but the model's file had real)");
  CHECK_CONTAINS(error_of([&] { parsed_rows(parser, {"1,2,inf+1j"}); }), "not a finite number");

  CHECK(parser.read_complex_number(0, {1, 2}) == std::complex<double>(1, 2));
  CHECK(parser.read_complex_number(1, {1, 0}) == std::complex<double>(1, 0));
  CHECK(std::isnan(parser.read_complex_number(0, {no_value, 0}).imag()));
  CHECK_CONTAINS(error_of([&] { parser.read_complex_number(1, {1, 2}); }), "which is complex");
  CHECK_CONTAINS(error_of([&] { parser.read_complex_number(0, {1, HUGE_VAL}); }), "finite");
  CHECK_CONTAINS(error_of([&] { parser.read_cell(0, "1+2j"); }), "which is complex");

  RecordParser series(RecordFormat::of(read_table("1+2j\n3+4j\n", "f"), {0}, {}), {0}, {0});
  CHECK(parsed_rows(series, {"1 - 2i", "", "3"}) == "1 0 -2|nan 0 nan|3 0 0");
}

TEST_CASE("bare rows are complex only for a caller that asks for that") {
  RowParser parser(RowParser::Takes::complex_numbers);
  CHECK(parser.parse("i,j,k") == RowParser::Kind::header);
  REQUIRE(parser.parse("1,(2-3j),4j,NA") == RowParser::Kind::numbers);
  CHECK(fmt::format("{}|{}", fmt::join(parser.values(), " "), fmt::join(parser.imaginary(), " ")) ==
        "1 2 0 nan|0 -3 4 nan");
  parser.parse("1,2,3,4");
  CHECK(parser.imaginary().empty());
  for (const char* line : {"(-1+1j),1", "1.5 - 2i", "0.5j 1"})
    CHECK_CONTAINS(error_of([&] { RowParser().parse(line); }), "which is complex");
}
