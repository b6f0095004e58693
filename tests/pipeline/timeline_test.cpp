#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pipeline/suspicions.hpp>
#include <pipeline/timeline.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// The file's row in each row of the table, with - for an empty one, and then the remarks.
std::string arranged(const std::vector<std::string>& rows,
                     const std::vector<std::size_t>& time = {0},
                     const std::vector<std::size_t>& group = {}) {
  const std::string header = rows[0].find(',') == std::string::npos ? "a,y" : "a,b,y";
  const auto table = std::make_shared<const datasets::Table>(
      datasets::read_table(fmt::format("{}\n{},1\n", header, fmt::join(rows, ",1\n")), "f.csv"));
  const pipeline::Timeline line = pipeline::arrange(table, time, group);
  std::string text;
  for (const std::size_t row : line.file_rows)
    text += row == pipeline::Timeline::no_row ? "- " : fmt::format("{} ", row);
  return text + fmt::format("| {}", fmt::join(line.remarks, " "));
}

}  // namespace

TEST_CASE("rows are put in order, with an empty one for each step that the file lacks") {
  CHECK_CONTAINS(arranged({"2024-01-06", "2024-01-03", "2024-01-02", "2024-01-01"}),
                 "3 2 1 - - 0 | The file has the newest row first");
  CHECK_CONTAINS(arranged({"0.02", "1.01", "1.98", "4.03", "5"}), "0 1 2 - 3 4 | The step is");
  CHECK_CONTAINS(arranged({"20240130", "20240131", "20240201", "20240203"}), "0 1 2 - 3 |");
  CHECK_CONTAINS(arranged({"1", "2", "2", "3", "4", "5"}), "0 1 3 4 5 | 1 rows repeat");
}

TEST_CASE("weekends in trading data and months of unequal length are no gaps") {
  std::vector<std::string> days;
  for (const int day : {1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 15, 17})
    days.push_back(fmt::format("2024-01-{:02}", day));
  CHECK_CONTAINS(arranged(days), "0 1 2 3 4 5 6 7 8 9 10 - 11 | Weekends");
  CHECK_CONTAINS(arranged({"2024-01-31", "2024-02-29", "2024-03-28", "2024-04-30", "2024-06-30"}),
                 "0 1 2 3 - 4 | The step is 1 month");
  CHECK(arranged({"2023Q3", "2023Q4", "2024Q1", "2024Q2"}) == "0 1 2 3 | ");
}

TEST_CASE("a time of day in a second column may be text, hours, H.MM or HHMM") {
  for (const auto& times : std::vector<std::vector<std::string>>{{"23:00", "23:30", "0:00", "1:00"},
                                                                 {"23", "23.5", "0", "1"},
                                                                 {"23.00", "23.30", "0", "1.00"},
                                                                 {"2300", "2330", "0", "100"}}) {
    CHECK_CONTAINS(arranged({"31/01/2024," + times[0], "31/01/2024," + times[1],
                             "01/02/2024," + times[2], "01/02/2024," + times[3]},
                            {0, 1}),
                   "0 1 2 - 3 | The step is 30 minutes");
  }
}

TEST_CASE("a year goes with a month by its name or its number, or with a quarter") {
  for (const auto& months : std::vector<std::vector<std::string>>{
           {"11", "12", "1", "3"}, {"Nov", "December", "JAN", "Mar"}, {"Q3", "Q4", "Q1", "Q3"}}) {
    CHECK_CONTAINS(arranged({"2023," + months[0], "2023," + months[1], "2024," + months[2],
                             "2024," + months[3]},
                            {0, 1}),
                   "0 1 2 - 3 |");
  }
  CHECK_CONTAINS(error_of([] {
                   arranged({"2023,51", "2023,52"}, {0, 1});
                 }),
                 "should hold months or quarters");
  CHECK_CONTAINS(error_of([] { arranged({"23:00", "0:00", "1:00"}); }), "passes midnight");
}

TEST_CASE("a row between two steps shifts no lag, and a new rate is no run of gaps") {
  std::vector<std::string> times;
  for (int n = 0; n < 100; ++n) times.push_back(fmt::to_string(n < 60 ? n : 4 * n - 180));
  CHECK(arranged(times).find('-') == std::string::npos);
  times.resize(20);
  times.insert(times.begin() + 2, "1.3");
  CHECK_CONTAINS(arranged(times), "0 1 3 4 ");
  CHECK_CONTAINS(arranged(times), "left out, as at 1.3");
}

TEST_CASE("the series of a group take turns in the table, each from its own first row") {
  const std::vector<std::string> rows{"1,a", "2,a", "3,a", "2,b", "3,b", "1,c", "2,c"};
  CHECK(arranged(rows, {0}, {1}) == "0 3 5 1 4 6 2 - - | ");
  CHECK_CONTAINS(arranged(rows), "4 rows repeat the time of an earlier one, as at 1.");
  CHECK_CONTAINS(arranged({"1,a", "1,a", "2,a", "2,a"}), "0 2 | 2 rows repeat");
}

TEST_CASE("a code for a missing value is told from data") {
  const auto code_among = [](std::vector<double> values, double spread) {
    base::Random random(1);
    for (int n = 0; n < 500; ++n) values.push_back(spread * std::exp(random.normal()));
    const auto code = pipeline::find_likely_code(values);
    return code ? code->value : 0;
  };
  CHECK(code_among({-999}, 1) == -999);
  CHECK(code_among({-200, -200}, 1000) == -200);
  CHECK(code_among({9999.9}, 1) == 9999.9);
  CHECK(code_among({-77, -77, -77}, 0.1) == -77);
  CHECK(code_among({999}, 1000) == 0);
  CHECK(code_among({500}, 1) == 0);
  CHECK(code_among(std::vector(100, 0.0), 1) == 0);
}

TEST_CASE("a time of day may follow a year, a month and a day in any of its forms") {
  for (const char* csv : {"year,month,day,time\n2024,1,1,22:00\n2024,1,1,23:00\n2024,1,2,00:00\n",
                          "year,month,day,hour\n2024,1,1,2200\n2024,1,1,2300\n2024,1,2,0\n",
                          "year,month,day,hour\n2024,1,1,22\n2024,1,1,23\n2024,1,2,0\n"}) {
    const datasets::Table table = datasets::read_table(csv, "f.csv");
    CHECK(pipeline::Clock::of(table, {0, 1, 2, 3}).times(table) ==
          std::vector<double>{1704146400, 1704150000, 1704153600});
  }
}

TEST_CASE("a day and a month without a year are not taken for a month and a year") {
  CHECK_CONTAINS(error_of([] { arranged({"15-Jan", "16-Jan", "17-Jan"}); }), "nor a date");
}

TEST_CASE("a row is no copy of one that has a blank in place of its value") {
  const std::string told = arranged({"1,5", "2,", "2,7", "3,5", "4,5", "5,5"});
  CHECK_CONTAINS(told, "1 rows repeat");
  CHECK(told.find("They are copies") == std::string::npos);
}

TEST_CASE("a long gap in one series does not move it ahead of the others") {
  std::string csv = "t,g,y\n";
  for (int t = 0; t < 2600; ++t) {
    const int time = t < 2590 ? t : t + 1'000'000'000;
    csv += fmt::format("{},B,1\n", time);
    if (t < 100 || t >= 2500) csv += fmt::format("{},A,1\n", time);
  }
  const auto table = std::make_shared<const datasets::Table>(datasets::read_table(csv, "f.csv"));
  const pipeline::Timeline timeline = pipeline::arrange(table, {0}, {1});
  std::vector<double> times;
  for (const std::size_t row : timeline.rows_in_order()) times.push_back(timeline.times()[row]);
  CHECK(times.size() == table->rows());
  CHECK(std::ranges::is_sorted(times));
}
