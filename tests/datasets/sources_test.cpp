#include <algorithm>
#include <base/checksum.hpp>
#include <base/random.hpp>
#include <datasets/catalogue.hpp>
#include <datasets/generators.hpp>
#include <datasets/moments.hpp>
#include <datasets/recordings.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using namespace kafbench::test;

namespace {

Source generated(const std::string& name, const GeneratorSettings& settings) {
  return open_generator(*std::ranges::find(generators(), name, &Generator::name), settings);
}

}  // namespace

TEST_CASE("a generator repeats for a seed, and differs between seeds") {
  for (const Generator& generator : generators()) {
    CAPTURE(generator.name);
    const Source source = open_generator(generator, {{"samples", 100}});
    CHECK(source.table(1)->rows() == 100);
    const auto first_row = [&](std::uint64_t seed) {
      const SharedTable table = source.table(seed);
      std::vector<double> row;
      for (const Column& column : table->columns) row.push_back(column.values[0]);
      return row;
    };
    CHECK(first_row(1) == first_row(1));
    CHECK(first_row(1) != first_row(2));
  }
}

TEST_CASE("the Lorenz series obeys Lorenz's equations") {
  const SharedTable table = generated("lorenz", {{"samples", 500}, {"interval", 1e-4}}).table(1);
  const auto at = [&](std::size_t column, std::size_t n) {
    return table->columns[column].values[n];
  };
  for (std::size_t n = 1; n < 499; n += 50) {
    const auto slope = [&](std::size_t column) {
      return (at(column, n + 1) - at(column, n - 1)) / 2e-4;
    };
    CHECK(std::abs(slope(0) - 10 * (at(1, n) - at(0, n))) < 1e-3);
    CHECK(std::abs(slope(1) - (at(0, n) * (28 - at(2, n)) - at(1, n))) < 1e-3);
    CHECK(std::abs(slope(2) - (at(0, n) * at(1, n) - 8 * at(2, n) / 3)) < 1e-3);
  }
}

TEST_CASE("Mackey-Glass rests at 1 for a short delay, and at 17 has the known mean and spread") {
  CHECK(
      generated("mackey-glass", {{"delay", 2}, {"noise", 0}}).table(1)->columns[0].values.back() ==
      about(1));
  Moments moments;
  const SharedTable chaotic = generated("mackey-glass", {{"delay", 17}, {"noise", 0}}).table(1);
  for (const double x : chaotic->columns[0].values) moments.add(x);
  CHECK(std::abs(moments.mean() - 0.93) < 0.01);
  CHECK(std::abs(std::sqrt(moments.variance()) - 0.226) < 0.01);
}

TEST_CASE("the channel switches at the row that it declares") {
  const Source source =
      generated("channel-switch", {{"samples", 100}, {"noise", 0}, {"switch_at", 0.3}});
  const SharedTable switched = source.table(1);
  const SharedTable steady =
      generated("channel-switch", {{"samples", 100}, {"noise", 0}, {"switch_at", 1}}).table(1);
  const auto& output = switched->columns[1].values;
  CHECK(std::ranges::mismatch(output, steady->columns[1].values).in1 - output.begin() == 30);
  CHECK(source.changes == std::vector<std::size_t>{30});
}

TEST_CASE("normal numbers have mean 0 and variance 1") {
  kafbench::base::Random random(1);
  Moments moments;
  for (int i = 0; i < 100000; ++i) moments.add(random.normal());
  CHECK(std::abs(moments.mean()) < 0.01);
  CHECK(std::abs(moments.variance() - 1) < 0.015);
}

TEST_CASE("a catalogue file that is missing or changed says where to get it") {
  const Scratch scratch;
  const CatalogueEntry& entry = catalogue().front();
  const auto open = [&] { open_catalogued(entry, scratch.path(), {}, false); };
  CHECK_CONTAINS(error_of(open), entry.url);
  CHECK_CONTAINS(error_of(open), "kafbench data fetch power-plant --data-dir ");
  CHECK_CONTAINS(error_of(open), (scratch / entry.path).string());
  scratch.write(entry.path, "1,2\n");
  CHECK_CONTAINS(error_of(open), "checksum differs");
}

TEST_CASE("the amplifier's four files make two complex columns, and each file is checked") {
  const Scratch scratch;
  CatalogueEntry entry = *std::ranges::find(catalogue(), "power-amplifier", &CatalogueEntry::name);
  const auto put = [&](const std::string& path, std::string& checksum, const std::string& text) {
    CHECK(!is_downloaded(entry, scratch.path()));
    scratch.write(path, text);
    checksum = kafbench::base::sha256(text);
  };
  put(entry.path, entry.checksum, "I,Q\n1,2\n3,4\n");
  REQUIRE(entry.more_files.size() == 3);
  put(entry.more_files[0].path, entry.more_files[0].checksum, "I,Q\n5,6\n7,8\n");
  put(entry.more_files[1].path, entry.more_files[1].checksum, "I,Q\n-1,-2\n");
  const auto open = [&] { return open_catalogued(entry, scratch.path(), {}, false).table(0); };
  CHECK_CONTAINS(error_of(open), "DPA_200MHz/test_output.csv");
  put(entry.more_files[2].path, entry.more_files[2].checksum, "I,Q\n-3,-4\n");
  CHECK(names_of(*open()) == "input|output");
  CHECK(numbers_text(open()->columns[0]) == "1+2j 3+4j -1-2j");
  CHECK(numbers_text(open()->columns[1]) == "5+6j 7+8j -3-4j");
  scratch.write(entry.more_files[1].path, "I,Q\n0,0\n");
  CHECK_CONTAINS(error_of(open), "test_input.csv is not the published");
}

TEST_CASE("checksums are SHA-256") {  // FIPS 180-2, appendix B.1
  CHECK(kafbench::base::sha256("abc") ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("a label means the same in every file of a dataset") {
  const Scratch scratch;
  const Source source =
      join_recordings({open_file(scratch.write("1.csv", "kind,y\na,1\nb,2\na,1\n"), {}),
                       open_file(scratch.write("2.csv", "kind,y\nb,2\nc,3\na,1\n"), {})});
  CHECK(source.draw(0, 0)->columns[0].spelling.labels == std::vector<std::string>{"a", "b", "c"});
  CHECK(source.draw(0, 1)->columns[0].values == std::vector<double>{1, 2, 0});
}

TEST_CASE("a code for a missing value is known by its spelling too") {
  const Table table = read_table("date;x\n2024-01-01;1,5\n-999;-9.999\n2024-01-03;2,5\n", "f.csv",
                                 {.missing = {"-999", "-9.999"}});
  CHECK(table.columns[0].time_fault.empty());
  CHECK(std::isnan(table.columns[1].values.at(1)));
}
