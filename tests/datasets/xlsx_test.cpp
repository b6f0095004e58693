#include <datasets/readers.hpp>

#include "support/checks.hpp"
#include "support/workbook.hpp"
#include "table_text.hpp"

#include <fmt/format.h>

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

TEST_CASE("Excel's complex numbers, which are text, are read beside its real ones") {
  const Table table = read_table(workbook(R"(
      <row><c t="inlineStr"><is><t>z</t></is></c></row>
      <row><c t="str"><f>COMPLEX(1.5,-2)</f><v>1,5-2i</v></c></row>
      <row><c><v>0.125</v></c></row>
      <row><c t="str"><v>-i</v></c></row>)"),
                                 "f.xlsx");
  CHECK(table.columns[0].fault.empty());
  CHECK(numbers_text(table.columns[0]) == "1.5-2j 0.125+0j 0-1j");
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

namespace {

// A row of these cells. A digit starts a number.
std::string sheet_row(const std::vector<std::string>& cells, const std::string& attributes = "") {
  std::string row = "<row " + attributes + ">";
  for (const std::string& cell : cells) {
    row += cell.empty() || std::isdigit(cell[0]) != 0
               ? "<c><v>" + cell + "</v></c>"
               : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
  }
  return row + "</row>";
}

Table read_first_sheet(const std::string& before, const std::string& rows,
                       const std::string& after = "") {
  auto parts = kafbench::test::workbook_parts("");
  parts["xl/two.xml"] =
      "<worksheet>" + before + "<sheetData>" + rows + "</sheetData>" + after + "</worksheet>";
  return read_table(kafbench::test::zipped(parts), "f.xlsx");
}

}  // namespace

TEST_CASE("a merged header of two rows names every column") {
  const std::string numbers = sheet_row({"1", "2", "3", "4", "5"});
  const Table table = read_first_sheet(
      "",
      sheet_row({"Inlet", "", "Outlet", "", "Power"}) + sheet_row({"T", "p", "T", "p"}) + numbers +
          numbers,
      R"(<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="C1:D1"></mergeCell><mergeCell ref="E1:E2"/></mergeCells>)");
  CHECK(names_of(table) == "Inlet T|Inlet p|Outlet T|Outlet p|Power");
  CHECK(table.find("Outlet", "f") == 2);
  CHECK(names_of(read_first_sheet("", sheet_row({"Position", "", "", "a", "b"}) + numbers + numbers,
                                  R"(<mergeCell ref="A1:C1"/>)")) ==
        "Position_1|Position_2|Position_3|a|b");
}

TEST_CASE("no attribute or comment is taken for a sheet's data") {
  const std::string rows = sheet_row({"1"}) + sheet_row({"2"});
  for (const char* before : {R"(<sheetPr codeName="sheetData"/>)", R"(<a b="/>sheetData"/>)",
                             "<!-- <sheetData/> -->", "<sheetDataSet/>"})
    CHECK(read_first_sheet(before, rows).columns[0].values == std::vector{1.0, 2.0});
}

TEST_CASE("parts are found by their links, wherever they lie and however they are spelt") {
  for (const std::string folder : {"", "a/b/", "xl\\"}) {
    for (const char* target : {"./my%20sheet.xml", "x/../MY SHEET.xml"}) {
      const std::string bytes = kafbench::test::zipped(
          {{"_rels/.rels", "<r><l Type='x/officeDocument' Target='/" + folder + "book.xml'/></r>"},
           {folder + "book.xml",
            "<workbook><sheets><sheet name='S' r:id='a'/></sheets></workbook>"},
           {folder + "_rels/book.xml.rels", fmt::format("<r><l Id='a' Target='{}'/></r>", target)},
           {folder + "my sheet.xml",
            "<sheetData>" + sheet_row({"1"}) + sheet_row({"2"}) + "</sheetData>"}});
      CHECK(read_table(bytes, "f.xlsx").rows() == 2);
    }
  }
}

TEST_CASE("a name keeps its spaces, and loses its line breaks and escapes") {
  const Table table = read_first_sheet(
      "",
      "<row><c t='inlineStr'><is><r><t>Air</t></r><r><t> </t></r><r><t>temp</t></r></is></c>"
      "<c t='inlineStr'><is><t>Flow_x000D_\nrate</t></is></c><c "
      "t='inlineStr'><is><t>a_x005F_x0041_</t></is></c></row>" +
          sheet_row({"1", "2", "3"}) + sheet_row({"1", "2", "3"}));
  CHECK(names_of(table) == "Air temp|Flow rate|a_x0041_");
  // As suites for the first release had to name them.
  CHECK(table.find("Airtemp", "f") == 0);
  CHECK(table.find("Flow_x000D_\nrate", "f") == 1);
}

TEST_CASE("hidden rows and columns are read, and that is said") {
  const Table table = read_first_sheet(
      R"(<cols><col min="2" max="9" hidden="1"/></cols>)",
      sheet_row({"x", "y"}) + sheet_row({"1", "2"}) + sheet_row({"3", "4"}, "hidden='true'"));
  CHECK(table.columns[1].values == std::vector{2.0, 4.0});
  CHECK_CONTAINS(remarks_of(table), "Hidden columns are read like the others: y.");
  CHECK_CONTAINS(remarks_of(table), "hidden or filtered out (1, from row 3) are read");
}
