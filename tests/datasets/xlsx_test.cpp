#include <zip.h>

#include <datasets/files.hpp>
#include <datasets/readers.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

using namespace kafbench::datasets;
using kafbench::test::error_of;

namespace {

// The sheets are "First", with these rows, and "Second". Their parts are numbered the other way.
std::string workbook(const std::string& rows) {
  const std::map<std::string, std::string> parts{
      {"xl/workbook.xml",
       R"(<workbook><sheets><sheet name="First" r:id="b"/><sheet name="Second" r:id="a"/></sheets></workbook>)"},
      {"xl/_rels/workbook.xml.rels", R"(<Relationships><Relationship Id="a" Target="/xl/one.xml"/>
          <Relationship Id="b" Target="two.xml"/><Relationship Id="c" Type="x/sharedStrings" Target="s.xml"/></Relationships>)"},
      {"xl/s.xml",
       "<sst><si><t>a</t></si><si><r><t>b &amp;</t></r><r><t> "
       "c</t></r></si><si><t>2.5</t></si></sst>"},
      {"xl/one.xml",
       "<x:worksheet><x:sheetData><x:row><x:c><x:v>9</x:v></x:c></x:row></x:sheetData></"
       "x:worksheet>"},
      {"xl/two.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}};
  const kafbench::test::Scratch scratch;
  zip_t* archive = zip_open((scratch / "book").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, xml] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
  }
  zip_close(archive);
  return read_bytes(scratch / "book");
}

}  // namespace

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
        std::vector{9.0});
  CHECK_CONTAINS(error_of([] { read_table(workbook(""), "f.xlsx", {.sheet = "Secnod"}); }),
                 "did you mean \"Second\"?");
}

TEST_CASE("a damaged workbook is refused by name") {
  CHECK_CONTAINS(error_of([] { read_table(workbook("").substr(0, 300), "f.xlsx"); }),
                 "f.xlsx: cannot read");
  CHECK_CONTAINS(error_of([] { read_table(workbook("<row>"), "f.xlsx"); }), "xl/two.xml, byte");
  CHECK_CONTAINS(
      error_of([] { read_table(workbook(R"(<row><c t="s"><v>3</v></c></row>)"), "f.xlsx"); }),
      "a string that is not there");
}
