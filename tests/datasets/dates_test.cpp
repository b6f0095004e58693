#include <algorithm>
#include <datasets/readers.hpp>
#include <datasets/record_parser.hpp>

#include "support/checks.hpp"
#include "support/workbook.hpp"

namespace {

// 2024-01-31 00:00 UTC, as `date -u +%s` gives it.
constexpr double last_of_january = 1706659200;
constexpr double one_day = 86400;

kafbench::datasets::Column column_of_times(const std::vector<std::string>& cells,
                                           const kafbench::datasets::ReadOptions& options = {}) {
  std::string csv = "when;y\n";
  for (const std::string& cell : cells) csv += cell + ";1\n";
  return kafbench::datasets::read_table(csv, "f.csv", options).columns[0];
}

}  // namespace

TEST_CASE("dates and times are read as people write them") {
  const double evening = last_of_january + 18 * 3600 + 30 * 60;
  const double new_year = last_of_january - 30 * one_day;
  for (const auto& [text, time] : std::vector<std::pair<std::string, double>>{
           {"2024-01-31", last_of_january},
           {"2024/1/31", last_of_january},
           {"31.01.2024", last_of_january},
           {"1/31/24", last_of_january},
           {"31-Jan-24", last_of_january},
           {"January 31st, 2024", last_of_january},
           {"2024年1月31日", last_of_january},
           {"2024-01-31 00:00:00-05:00", last_of_january},
           {"2024-01-30 24:00", last_of_january},
           {"2024-01-31T18:30:00Z", evening},
           {"2024-01-31 18:30:00.250", evening + 0.25},
           {"2024-01-31T19:30+01:00", evening},
           {"2024-01-31 13:30:00 -0500", evening},
           {"1/31/2024 6:30 PM", evening},
           {"1/31/2024 12:30:00 AM", last_of_january + 1800},
           {"31/01/2024 18.30.00", evening},
           {"20240131T183000", evening},
           {"Wed, 31 Jan 2024 18:30:00 GMT", evening},
           {"Wed Jan 31 18:30:00 2024", evening},
           {"2024-01", new_year},
           {"Jan-24", new_year},
           {"01/2024", new_year},
           {"2024Q1", new_year},
           {"2024-W01", new_year},
           {"1969-12-31", -one_day},
           {"18:30", 66600},
           {"18.30.00", 66600},
           {"6 pm", 64800}}) {
    const std::string cell = text;
    CHECK_MESSAGE(column_of_times({cell, cell}).values.at(0) == time, cell);
  }
  for (const char* text : {"2023-02-29", "10-14", "1.2.3", "March", "day 3", "25:00", "A-2024-1"})
    CHECK_MESSAGE(
        column_of_times({text, text}).spelling.kind == kafbench::datasets::Content::labels, text);
}

TEST_CASE("a column settles the order of day and month, and says so where it cannot") {
  const auto proved = column_of_times({"01/02/2024", "01/31/2024"});
  CHECK(proved.values[0] == last_of_january - 29 * one_day);
  CHECK(proved.doubt.empty());

  const std::vector<std::string> months{"10/01/2023", "11/01/2023", "12/01/2023", "01/01/2024",
                                        "02/01/2024"};
  CHECK(column_of_times(months).values[4] == last_of_january + one_day);
  CHECK_CONTAINS(column_of_times(months).doubt,
                 "is ambiguous, as in 10/01/2023. It is read as month-first");
  const auto told = column_of_times(months, {.dates = kafbench::datasets::DateOrder::day_first});
  CHECK(told.values[4] == last_of_january - 29 * one_day);
  CHECK(told.doubt.empty());

  std::vector<std::string> spoilt(20, "2024-01-31");
  spoilt[12] = "2024-01-32";
  CHECK_CONTAINS(column_of_times(spoilt).time_fault, R"(f.csv:14: column "when" has "2024-01-32")");
}

TEST_CASE("a workbook's dates are times, in both of its epochs") {
  using namespace kafbench::test;
  const std::string row =
      R"(<row><c s="1"><v>45322.75</v></c><c s="2"><v>0.25</v></c><c><v>1</v></c></row>)";
  Parts parts = workbook_parts(row + row);
  const auto table = kafbench::datasets::read_table(zipped(parts), "f.xlsx");
  CHECK(table.columns[0].values[0] == last_of_january + 18 * 3600);
  CHECK(table.columns[1].values[0] == 6 * 3600);
  parts["xl/workbook.xml"].insert(10, R"(<workbookPr date1904="1"/>)");
  CHECK(kafbench::datasets::read_table(zipped(parts), "f.xlsx").columns[0].values[0] ==
        last_of_january + 18 * 3600 + 1462 * one_day);
}

TEST_CASE("a workbook counts January 1900 as Excel does") {
  using namespace kafbench::test;
  std::string rows;
  for (const char* day : {"1", "59", "61"})
    rows += std::string(R"(<row><c s="1"><v>)") + day + "</v></c><c><v>1</v></c></row>";
  const auto table = kafbench::datasets::read_table(zipped(workbook_parts(rows)), "f.xlsx");
  constexpr double new_year = -2208988800;
  CHECK(table.columns[0].values ==
        std::vector{new_year, new_year + 58 * one_day, new_year + 59 * one_day});
}

TEST_CASE("the user's codes are missing, as numbers in any spelling and as text") {
  const auto table = kafbench::datasets::read_table("a,b\n1,x\n-200.0,y\n#DIV/0!,-200\n4,x\n",
                                                    "f.csv", {.missing = {"-200", "#DIV/0!"}});
  CHECK(table.columns[0].fault.empty());
  CHECK(std::ranges::count_if(table.columns[0].values, [](double x) { return std::isnan(x); }) ==
        2);
  CHECK(std::isnan(table.columns[1].values[2]));
  CHECK(table.columns[1].values[3] == table.columns[1].values[0]);
}

TEST_CASE("later lines are read as their file was, in any order of columns that a header gives") {
  using namespace kafbench::datasets;
  const Table table = read_table(
      "Log\nwhen;kind;x;y\n;;m;m\n01/13/2024;a;1,5;2\n01/14/2024;b;2.000,5;3\n", "f.csv");
  const auto rows_of = [&](const std::vector<std::string>& lines) {
    RecordParser parser(RecordFormat::of(table, {0, 1, 2, 3}, {"-9"}), {0, 1, 2}, {3});
    std::vector<double> all;
    for (const std::string& line : lines) {
      parser.parse(line, [&](std::span<const double> row) {
        for (const double value : row.first(4)) all.push_back(std::isnan(value) ? -1 : value);
      });
    }
    return all;
  };
  const std::vector expected{last_of_january + one_day, 1.0, 1234.0, -1.0};
  CHECK(rows_of({"Log", "when;kind;x;y", ";;m;m", "02/01/2024;b;1.234;-9", ";;;"}) == expected);
  CHECK(rows_of({"02/01/2024;b;1234"}) == expected);
  CHECK(rows_of({"X;Kind;When", "1234;b;02/01/2024"}) == expected);
  CHECK(rows_of({"02/01/2024;new;1;1"})[1] == 2);
  using kafbench::test::error_of;
  CHECK_CONTAINS(error_of([&] { rows_of({"when;x;y"}); }), R"(no column "kind")");
  CHECK_CONTAINS(error_of([&] { rows_of({"02/01/2024;b;1.5;1"}); }), R"(column "x" has "1.5")");
  CHECK_CONTAINS(error_of([&] { rows_of({"02/01/2024;b;1;1;1"}); }), "5 fields");
}
