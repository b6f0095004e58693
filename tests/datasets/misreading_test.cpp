// Files that are easily taken for something else.
#include <sndfile.h>

#include <cmath>
#include <datasets/files.hpp>
#include <datasets/readers.hpp>
#include <pipeline/clock.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"
#include "table_text.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

constexpr double march_8 = 1709856000;  // of 2024

// On the writer's own clock.
double time_in(const std::string& text) {
  const auto stamp = datasets::parse_stamp(text);
  return stamp ? stamp->readings[1] : std::nan("");
}

datasets::Column column_of(const std::string& cells) {
  return datasets::read_table("x;y\n" + cells, "t.csv", {.amounts = true}).columns.at(0);
}

}  // namespace

TEST_CASE("R's row names shift no name onto the wrong column") {
  for (const char* text : {"\"date\",\"T\"\n\"1\",\"2024-01-01\",20.5\n\"2\",\"2024-01-02\",21.5\n",
                           "date,T\n1,2024-01-01,20.5\n2,2024-01-02,21.5\n",
                           "\"year\",\"T\"\n\"1\",1999,20.5\n\"2\",2000,21.5\n"}) {
    const datasets::Table table = datasets::read_table(text, "t.csv");
    CHECK(table.columns.at(table.find("T", "t")).values == std::vector{20.5, 21.5});
  }
  const datasets::Table logged = datasets::read_table(
      "\"date\",\"T\"\n\"2024-01-01\",20.5,0\n\"2024-01-02\",21.5,1\n", "t.csv");
  CHECK(names_of(logged) == "date|T|3");
  CHECK_CONTAINS(error_of([] {
                   datasets::read_table("time,T\n1,0.1,7\n2,0.2,5\n3,0.3,8\n4,0.4,2\n5,0.5,4\n",
                                        "t.csv");
                 }),
                 "it is not clear which have no name");
}

TEST_CASE("times are read as their programs and languages write them") {
  for (const char* text :
       {"03/08/2024 03:30 p.m.", "03/08/2024 3:30\u202FPM", "08MAR2024:15:30:00",
        "08MAR24:15:30:00", "08/Mar/2024:15:30:00 +0100", "2024:03:08 15:30:00", "2024-W10-5T15:30",
        "2024W105T1530", "2024-068T15:30", "2024-03-08 15:30:00 +0100 CET",
        "2024-03-08T15:30+01:00[Europe/Paris]", "2024-03-08 오후 3:30:00", "2024. 3. 8. 오후 3:30",
        "2024/3/8 下午3:30", "2024年3月8日 午後3時30分", "2024年3月8日(金) 15:30",
        "2024-03-08 15:30 Uhr", "Fri Mar 8 15:30:00 AEDT 2024"}) {
    CAPTURE(text);
    CHECK(time_in(text) == march_8 + 15.5 * 3600);
  }
  CHECK(time_in("2024-03-08 오전 12:00:00") == march_8);
  CHECK(time_in("2024-W10-5") == march_8);
}

TEST_CASE("a word that is not understood makes no time") {
  for (const char* text : {"2024-03-08 3:30 CH", "2024-03-08 3:30 em", "2024-03-08 ცდა 3:30",
                           "2024-03-08 3:30 вечера", "2024-03-08 pm", "2023-366", "2024-W10-8"}) {
    CAPTURE(text);
    CHECK(std::isnan(time_in(text)));
  }
}

TEST_CASE("counts of days are dates where their column is called a time") {
  for (const char* rows : {"time,y\n739319.5,1\n739320.5,2\n", "time,y\n2460378,1\n2460379,2\n",
                           "date,y\n45359.5,1\n45360.5,2\n"}) {
    const datasets::Table table = datasets::read_table(rows, "t.csv");
    CHECK(pipeline::Clock::of(table, {0}).times(table).at(0) == march_8 + 12 * 3600);
  }
  CHECK_FALSE(
      pipeline::Clock::of(datasets::read_table("time,y\n45359.5,1\n45360.5,2\n", "t.csv"), {0})
          .has_calendar());
}

TEST_CASE("amounts are numbers, unless their units differ") {
  CHECK(column_of("59.4%;1\n-3 %;2\n0;3\n").values == std::vector{59.4, -3.0, 0.0});
  CHECK(column_of("$5,941.70;1\n-$2;2\n($1,000);3\n").values == std::vector{5941.7, -2.0, -1000.0});
  CHECK(column_of("9,94 €;1\n1.234,50\u00A0€;2\n").values == std::vector{9.94, 1234.5});
  CHECK_FALSE(column_of("$5;1\n€5;2\n").has_numbers);
  CHECK_FALSE(column_of("5%;1\n6%;2\n0.07;3\n").has_numbers);
}

TEST_CASE("a rate near 1.2000 is no month") {
  CHECK(column_of("1.2001;1\n1.1998;2\n1.2010;3\n").has_numbers);
  CHECK(column_of("01.2000;1\n02.2000;2\n").values == std::vector{946684800.0, 949363200.0});
}

TEST_CASE("sound is read behind a tag of titles, and only MP3 is refused") {
  const Scratch scratch;
  SF_INFO info{.samplerate = 8000, .channels = 1, .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};
  SNDFILE* sound = sf_open((scratch / "a.flac").c_str(), SFM_WRITE, &info);
  const std::vector<short> samples(300, 16384);
  sf_write_short(sound, samples.data(), 300);
  sf_close(sound);
  const std::string tag = std::string("ID3\4\0\0\0\0\x10\1", 10) + std::string(2049, 0);
  CHECK(datasets::read_table(tag + datasets::read_bytes(scratch / "a.flac"), "a")
            .columns.at(0)
            .values == std::vector(300, 0.5));
  CHECK_CONTAINS(error_of([&] { datasets::read_table(tag + "\xFF\xFB and so on", "a"); }),
                 "an MP3 file");
}

TEST_CASE("what cannot be read is named for what it is") {
  const auto refusal = [](const std::string& text) {
    return error_of([&] { datasets::read_table(text, "t"); });
  };
  CHECK_CONTAINS(refusal("{\"a\": 1, \"b\": 2}\n{\"a\": 2, \"b\": 3}\n"), "this is JSON lines");
  CHECK_CONTAINS(refusal("[\n  {\"a\": 1}\n]\n"), "this is JSON;");
  const std::string labels =
      make_csv("id,y", 10001, [](std::size_t n, base::Random&) { return fmt::format("k{},1", n); });
  CHECK_CONTAINS(datasets::read_table(labels, "t").columns[0].fault, "too many to be labels");
}
