#include <fmt/format.h>
#include <fmt/ranges.h>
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
           "a b\n1,5 -2\n3 4000\n"s,
           "a;b\n1,5;-2\n3;4.000\n"s,
           "a;b\n1,5;-2\n3;4\u00A0000,0\n"s,
           "a,b\n1.5,-2\n3,\"4,000\"\n"s,
           "a\tb\n1.5\t-2\n3\t4'000\n"s,
           "sep=;\na;b\n1.5;-2\n3;4000\n"s,
           "Plant 7, second run\nExported:,2024-01-05\n\na,b\n1.5,-2\n3,4e3\n"s,
           "A report\nValues,\na,b\n[m/s],-\n1.5,-2\n3,4e3\n"s,
           "a,b\nm3,1/s\n1.5,-2\n3,4e3\n"s,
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
  CHECK(table.columns[0].name == "a, \"b\" c");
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
  CHECK_CONTAINS(error_of([] { read("x,2020\n1,2\n"); }), "set header (--header) to true or false");
  CHECK(read("x,2020\n1,2\n", {.header = true}).columns[1].name == "2020");
  CHECK_CONTAINS(read("a\tb\n1,234\t1\n").columns[0].fault, "decimals or thousands");
  CHECK(read("a\tb\n1,234\t1\n", {.decimal = ','}).columns[0].values[0] == 1.234);
  CHECK(read("a\tb\n1,234\t1\n", {.decimal = '.'}).columns[0].values[0] == 1234);
  CHECK_CONTAINS(read("a;b\n1,5;1\n1.25;2\n").columns[0].fault, "but its decimal mark is a point");
  CHECK_CONTAINS(read("a;b\n1;1\n1,23,456;2\n").columns[0].fault, "not a finite number");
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

TEST_CASE("one column may have a title, decimal commas or thousands") {
  for (const char* text :
       {"y\n1234,5\n2\n", "Run 5\ny\n[V]\n1234.5\n2\n", "y\n1,234.5\n2\n", "y\n1 234,5\n2\n"}) {
    CAPTURE(text);
    const Table table = read(text);
    CHECK(table.columns.at(table.find("y", "f")).values == std::vector{1234.5, 2.0});
  }
}

TEST_CASE("rows that are passed over are named, and spoilt data is not taken for units") {
  CHECK(read("Title\n\na,b\nV,A\n1,2\n").remarks ==
        std::vector<std::string>{"Row 1 is above the table, and not read as data.",
                                 "Row 4 is taken as units, and not read as data."});
  for (const char* first : {"about 1.5", "12abc", "#DIV/0!", "inf"}) {
    CHECK_CONTAINS(read(fmt::format("y\n{}\n1\n2\n", first)).columns[0].fault, "f.csv:2:");
  }
  CHECK_CONTAINS(read("a,b\n1,2\na,b\n3,4\n5,6\n").columns[0].fault, "f.csv:3:");
  CHECK(read("1,2\nodd,\"\"x\na|b\n3|4\n", {.separator = '|', .skip_rows = 2}).columns[1].values ==
        std::vector{4.0});
}

TEST_CASE("line ends, quotes and encodings hold across the chunks of a long file") {
  std::string text = "n,note\r\n";
  for (int n = 0; n < 200000; ++n) text += fmt::format("{},\"a\r\nb\"\r\n", n);
  for (const std::string& bytes : {text + "x\xB0,\r\n", "\xFF\xFE" + utf16(text + "x,\r\n")}) {
    const Table table = read(bytes);
    REQUIRE(table.rows() == 200001);
    CHECK(table.columns[0].values[199999] == 199999);
    CHECK_CONTAINS(table.columns[0].fault, "f.csv:400002:");
  }
}

TEST_CASE("a table past a limit is refused") {
  std::string wide;
  for (int i = 0; i < 16385; ++i) wide += "1,";
  CHECK_CONTAINS(error_of([&] { read(wide + '\n' + wide); }),
                 "16385 columns, and the limit is 16384");
  CHECK_CONTAINS(error_of([&] { read(std::string(18 << 20, '1')); }), "the limit of 16 MiB");
}

TEST_CASE("any table comes back exactly in any dialect, with any title, units and grouping") {
  CHECK(rc::check([] {
    const char decimal = *rc::gen::element('.', ',');
    const auto group =
        *rc::gen::element<std::string>("", decimal == '.' ? "," : ".", "\u00A0", "'");
    const auto separator = *rc::gen::element<std::string>(";", "\t", ",");
    const auto end = *rc::gen::element<std::string>("\n", "\r\n", "\r", separator + "\n\n");
    const auto cents = *rc::gen::nonEmpty(rc::gen::container<std::vector<int>>(
        rc::gen::resize(100, rc::gen::inRange(-999999999, 999999999))));
    std::string text =
        *rc::gen::element<std::string>("", "\xEF\xBB\xBF", "A title" + end, "# a note" + end) +
        "when" + separator + " Y " + end;
    if (*rc::gen::arbitrary<bool>()) text += "UTC" + separator + "kW" + end;
    for (const int value : cents) {
      std::string digits = std::to_string(std::abs(value) / 100);
      for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, group);
      text += fmt::format("2024-01-05 10:00{}\"{}{}{}{:02}\"{}", separator, value < 0 ? "−" : "",
                          digits, decimal, std::abs(value) % 100, end);
    }
    const Table table = read(text);
    const Column& column = table.columns.at(table.find("y", "f"));
    RC_ASSERT(column.fault.empty() && column.values.size() == cents.size());
    for (std::size_t i = 0; i < cents.size(); ++i) RC_ASSERT(column.values[i] == cents[i] / 100.0);
  }));
}

TEST_CASE("totals at the end are not data, and a row of spoilt numbers is not a header") {
  const Table table = read("k,y\na,1\nb,2\nc,3\nTotal,6\n");
  CHECK(table.rows() == 3);
  CHECK_CONTAINS(table.remarks.at(0), "Row 5 is taken as totals");
  CHECK(read("k,y\na,1\nb,2\nsum,3\nc,4\nmean,5\n").rows() == 5);
  CHECK_CONTAINS(read("a,b\n(1.5),2\n(2.5),(3.5)\n1,2\n3,4\n").columns[0].fault,
                 "f.csv:2: column \"a\"");
}

TEST_CASE("a comment with a name for each column is the header") {
  CHECK(read("# made today\n# a b\n1 2\n3 4\n").columns[1].name == "b");
  CHECK(read("#,b\n1,2\n3,4\n").columns[1].name == "b");
  CHECK(read("# just a note\n1 2\n3 4\n").columns[1].name == "2");
  CHECK(read("# a b\n1 2\n3 4\n", {.header = false}).rows() == 2);
}

TEST_CASE("a reading that could be wrong is pointed out") {
  CHECK_CONTAINS(read("a,b\n1,2\n,\n3,4\n").remarks.at(0), "Empty rows inside the table (1)");
  CHECK_CONTAINS(read("0,1,2\n1.5,2,3\n").remarks.at(0), "a header that counts from 0");
  CHECK_CONTAINS(read("a;b\n1;635\n2;1.003\n").remarks.at(0), "If they mark thousands");
  CHECK(read("k,y\na,1\nb,2\nc,3\nMean,2\nStd,1\nMax,3\n").rows() == 3);
}
