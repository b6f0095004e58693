#include <fmt/format.h>
#include <rapidcheck.h>

#include <datasets/readers.hpp>

#include "support/checks.hpp"

using namespace kafbench::datasets;
using kafbench::test::error_of;
using namespace std::string_literals;

namespace {

Table read(const std::string& text, const ReadOptions& options = {}) {
  return read_table(text, "f.csv", options);
}

std::string utf16(const std::string& ascii) {
  std::string wide;
  for (const char c : ascii) wide += {c, '\0'};
  return wide;
}

}  // namespace

TEST_CASE("ordinary ways of saving a table read the same") {
  for (const std::string& text : {
           "a,b\n1.5,-2\n3,4e3\n"s,
           "a,b\r\n1.5,-2\r\n3,4e3"s,
           "a,b\r1.5,-2\r3,4e3\r"s,
           "\xEF\xBB\xBF"s + "a,b\n1.5,-2\n3,4e3\n",
           "\xFF\xFE" + utf16("a\tb\r\n1.5\t-2\r\n3\t4e3\r\n"),
           utf16("a,b\n1.5,-2\n3,4e3\n"),
           "a;b\n1,5;-2\n3;4000\n"s,
           "\"a\",\"b\"\n\"1.5\",\"-2\"\n\"3\",\"4e3\"\n"s,
           "  a   b\n 1.5 \t-2\n +3  4.0D+03 \n"s,
           "\"a\",\"b\"\n\"1.5\", \"−2\"\n3 , 4e3\n"s,
           "# a note, with a comma\n\na,b,\n1.5,-2,\n,,\n% another\n3,4e3,\n\n"s,
       }) {
    CAPTURE(text);
    const Table table = read(text);
    REQUIRE(table.columns.size() == 2);
    CHECK(table.columns[0].name == "a");
    CHECK(table.columns[1].name == "b");
    CHECK(table.columns[0].values == std::vector{1.5, 3.0});
    CHECK(table.columns[1].values == std::vector{-2.0, 4000.0});
    CHECK(table.columns[0].fault + table.columns[1].fault == "");
  }
}

TEST_CASE("without a header, columns are numbered and the first row is data") {
  const Table table = read("2024-01-01,7\n2024-01-02,8\n");
  CHECK(table.columns[1].name == "2");
  CHECK(table.columns[1].values == std::vector{7.0, 8.0});
  CHECK_FALSE(table.columns[0].has_numbers);
  CHECK(read("wind speed\n7\n8\n").columns[0].name == "wind speed");
}

TEST_CASE("quotes protect separators, line ends and quotes, and names may be in Windows-1252") {
  const Table table = read("\"a, \"\"b\"\"\nc\",\xB0"s + "C\n1,2\n3,oops\n");
  CHECK(table.columns[0].name == "a, \"b\"\nc");
  CHECK(table.columns[1].fault ==
        "f.csv:4: column \"°C\" has \"oops\", which is not a finite number");
}

TEST_CASE("missing values are NaN, and so is an empty line inside a single column") {
  const Table table = read("a,b\n1,\n2,NA\n3,nan\n4,?\n5,#N/A\n6,1\n");
  for (std::size_t row = 0; row < 5; ++row) CHECK(std::isnan(table.columns[1].values[row]));
  CHECK(table.columns[1].fault.empty());
  const Table series = read("\n1\n\n3\n\n");
  REQUIRE(series.rows() == 3);
  CHECK(std::isnan(series.columns[0].values[1]));
}

TEST_CASE("what is ambiguous is not guessed") {
  CHECK_CONTAINS(error_of([] { read("x,2020\n1,2\n"); }), "set header = true or header = false");
  CHECK(read("x,2020\n1,2\n", {.header = true}).columns[1].name == "2020");
  CHECK_CONTAINS(read("a\tb\n1,234\t1\n").columns[0].fault, "decimals or thousands");
  CHECK(read("a\tb\n1,234\t1\n", {.decimal = ','}).columns[0].values[0] == 1.234);
  CHECK_CONTAINS(read("a;b\n1,5;1\n1.234;2\n").columns[0].fault, "thousands");
  CHECK_CONTAINS(read("a,b\n1,inf\n2,3\n").columns[1].fault, "not a finite number");
}

TEST_CASE("a broken file is refused with its line") {
  CHECK_CONTAINS(error_of([] { read("a,b\n1,2\n3\n4,5\n"); }), "f.csv:3: this row has 1 field");
  CHECK_CONTAINS(error_of([] { read("a,b\n1,2\n3,4,5\n"); }), "f.csv:3: this row has 3 fields");
  CHECK_CONTAINS(error_of([] { read("a,b\n1,2\n\"3,4\n"); }), "f.csv:3: a quoted field");
  CHECK_CONTAINS(error_of([] { read(""); }), "f.csv: there is no data");
  CHECK_CONTAINS(error_of([] { read("a,b\n"); }), "only a header");
  CHECK_CONTAINS(error_of([] {
                   read(
                       "\x7F"
                       "ELF\2\1\0\0"s);
                 }),
                 "not text");
}

TEST_CASE("any table of finite numbers comes back exactly, with any separator") {
  CHECK(rc::check([] {
    const auto width = *rc::gen::inRange<std::size_t>(1, 5);
    const auto separator = *rc::gen::element<std::string>(",", ";", "\t", "  ");
    const auto rows = *rc::gen::nonEmpty(rc::gen::container<std::vector<std::vector<double>>>(
        rc::gen::container<std::vector<double>>(width, rc::gen::arbitrary<double>())));
    std::string text;
    for (const auto& row : rows) text += fmt::format("{}\n", fmt::join(row, separator));
    const Table table = read(text);
    RC_ASSERT(table.rows() == rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < width; ++j)
        RC_ASSERT(table.columns.at(j).values[i] == rows[i][j]);
    }
  }));
}

TEST_CASE("a row that starts with a spreadsheet's error or a numbered label is no comment") {
  CHECK_CONTAINS(read("a,b\n1,2\n#DIV/0!,3\n4,5\n").columns[0].fault,
                 "f.csv:3: column \"a\" has \"#DIV/0!\"");
  CHECK(read("#made by hand\n#1,7\n#two,8\n# a note\n#3,9\n").columns[1].values ==
        std::vector{7.0, 8.0, 9.0});
}
