#include <datasets/readers.hpp>

#include "support/checks.hpp"
#include "support/workbook.hpp"

using namespace kafbench::datasets;
using kafbench::test::error_of;

using kafbench::test::workbook;

TEST_CASE(
    "a workbook gives shared and inline strings, cached formulas, numbers as text, and gaps") {
  const Table table = read_table(workbook(R"(
      <row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="inlineStr"><is><t>d</t></is></c></row>
      <row r="2"><c r="A2"><f>1+1</f><v>2</v></c><c r="C2" t="s"><v>2</v></c></row>
      <row r="7"><c r="A7"><v>1E-3</v></c><c r="B7"><v>4</v></c><c r="C7" t="e"><v>#DIV/0!</v></c></row>)"),
                                 "f.xlsx");
  REQUIRE(table.columns.size() == 3);
  CHECK(table.columns[0].values == std::vector{2.0, 0.001});
  CHECK(table.columns[1].name == "b & c");
  CHECK(std::isnan(table.columns[1].values[0]));
  CHECK(table.columns[2].values[0] == 2.5);
  CHECK_CONTAINS(table.columns[2].fault,
                 R"(f.xlsx, sheet "First", row 7: column "d" has "#DIV/0!")");
}

TEST_CASE("a sheet is found by its name") {
  CHECK(read_table(workbook(""), "f.xlsx", {.sheet = "Second"}).columns[0].values ==
        std::vector{9.0, 8.0});
  CHECK_CONTAINS(error_of([] { read_table(workbook(""), "f.xlsx", {.sheet = "Secnod"}); }),
                 "did you mean \"Second\"?");
}

TEST_CASE("a damaged workbook is refused by name") {
  CHECK_CONTAINS(error_of([] { read_table(workbook("").substr(0, 300), "f.xlsx"); }),
                 "f.xlsx: cannot read");
  CHECK_CONTAINS(error_of([] { read_table(workbook("<row>"), "f.xlsx"); }),
                 "xl/two.xml is damaged");
  CHECK_CONTAINS(
      error_of([] { read_table(workbook(R"(<row><c t="s"><v>3</v></c></row>)"), "f.xlsx"); }),
      "a string that is not there");
}

TEST_CASE("a first sheet without numbers is passed over") {
  CHECK(read_table(workbook(R"(<row><c t="s"><v>0</v></c></row>)"), "f.xlsx").columns[0].values ==
        std::vector{9.0, 8.0});
}

TEST_CASE("dates are not numbers, and a long sheet is read whole") {
  std::string rows;
  for (int n = 0; n < 20000; ++n) {
    rows += R"(<row><c s="1"><v>45000</v></c><c s="2"><v>45000</v></c><c s="3"><v>)" +
            std::to_string(n) + ".125</v></c></row>";
  }
  const Table table = read_table(workbook(rows), "f.xlsx");
  CHECK_FALSE(table.columns[0].has_numbers);
  CHECK_FALSE(table.columns[1].has_numbers);
  REQUIRE(table.rows() == 20000);
  CHECK(table.columns[2].values[12345] == 12345.125);
}
