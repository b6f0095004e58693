#pragma once

#include <zip.h>

#include <map>
#include <string>

namespace kafbench::test {

using Parts = std::map<std::string, std::string>;

inline std::string zipped(const Parts& parts) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  std::size_t size = 100;
  for (const auto& [name, xml] : parts) {
    size += xml.size() + 2 * name.size() + 200;
    const auto index = zip_file_add(archive, name.c_str(),
                                    zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string bytes(size, 0);
  zip_source_open(memory);
  bytes.resize(zip_source_read(memory, bytes.data(), bytes.size()));
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

/// The parts of an .xlsx file. Its sheets are "First", with these rows, and "Second". Their parts
/// are numbered the other way. Cell style 1 is a built-in date, 2 a custom one, and 3 a number with
/// a unit.
inline Parts workbook_parts(const std::string& rows) {
  return {
      {"xl/workbook.xml",
       R"(<workbook><sheets><sheet name="First" r:id="b"/><sheet name="Second" r:id="a"/></sheets></workbook>)"},
      {"xl/_rels/workbook.xml.rels", R"(<Relationships><Relationship Id="a" Target="/xl/one.xml"/>
          <Relationship Id="b" Target="two.xml"/><Relationship Id="c" Type="x/sharedStrings" Target="s.xml"/>
          <Relationship Id="d" Type="x/styles" Target="styles.xml"/></Relationships>)"},
      {"xl/s.xml",
       "<sst><si><t>a</t></si><si><r><t>b &amp;</t></r><r><t> "
       "c</t></r></si><si><t>2.5</t></si></sst>"},
      {"xl/styles.xml",
       R"(<s><numFmts><n numFmtId="164" formatCode="yyyy\-mm"/><n numFmtId="165" formatCode='[Red]0.0 "ms"'/></numFmts>
          <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></s>)"},
      {"xl/one.xml",
       "<x:worksheet><x:sheetData><x:row><x:c><x:v>9</x:v></x:c></x:row><x:row><x:c><x:v>8</x:v></"
       "x:c></x:row></x:sheetData></x:worksheet>"},
      {"xl/two.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}};
}

inline std::string workbook(const std::string& rows) { return zipped(workbook_parts(rows)); }

}  // namespace kafbench::test
