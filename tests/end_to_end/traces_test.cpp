#include <datasets/complex_text.hpp>
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

void check_traces(const std::string& suite, std::size_t algorithms,
                  const std::string& columns = "expected.csv") {
  const auto traces = source_directory() / "tests/traces";
  std::map<std::string, std::vector<double>> expected;
  for (const CsvRow& row : read_csv(traces / columns)) {
    for (const auto& [label, value] : row) {
      const auto number = kafbench::datasets::complex_in(value).value_or(std::stod(value));
      expected[label].insert(expected[label].end(), {number.real(), number.imag()});
    }
  }
  const auto sets = shipped_plugins().find("knlms")->instruction_sets();
  REQUIRE(sets.back() == "portable");
  for (const std::string& set : sets) {
    CAPTURE(set);
    const Scratch out;
    REQUIRE(run_kafbench({"run", traces / suite, "--out", out.path(), "--save-predictions",
                          "--instruction-set", set})
                .status == 0);
    CHECK(kafbench::datasets::read_bytes(out / "results.json")
              .find("\"instruction_set\":\"" + set + '"') != std::string::npos);
    std::map<std::string, std::vector<double>> found;
    for (const CsvRow& row : read_csv(out / "predictions.csv")) {
      std::vector<double>& own = found[row.at("label")];
      own.push_back(std::stod(row.at("prediction")));
      own.push_back(row.contains("prediction_imag") ? std::stod(row.at("prediction_imag")) : 0);
    }
    CHECK(found.size() == algorithms);
    for (const auto& trace : found) {
      CAPTURE(trace.first);
      CHECK(largest_difference(trace.second, expected.at(trace.first)) < 1e-8);
    }
  }
}

}  // namespace

TEST_CASE("the core traces match on every instruction set") { check_traces("core.toml", 18); }
TEST_CASE("the library's traces match on every instruction set") {
  check_traces("library.toml", 9);
}
TEST_CASE("the traces of the rest of KAFBOX match on every instruction set") {
  check_traces("kafbox.toml", 22, "kafbox-expected.csv");
}

TEST_CASE("the traces of long filters and their rivals match on every instruction set") {
  check_traces("signals.toml", 19, "signals-expected.csv");
}

TEST_CASE("the complex traces match on every instruction set") {
  check_traces("complex.toml", 11, "complex-expected.csv");
}
