// What earlier releases wrote, in tests/stored/, must open whole.
#include <datasets/files.hpp>
#include <datasets/row_parser.hpp>
#include <deploy/model_file.hpp>
#include <nlohmann/json.hpp>
#include <results/json.hpp>

#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// Returns how many it opened.
int check_models_go_on(const std::string& name) {
  const auto folder = source_directory() / "tests/stored" / name;
  Stream stream{.dimension = 2};
  std::map<std::string, std::vector<double>> expected;
  for (const CsvRow& row : read_csv(folder / "continued.csv")) {
    stream.inputs.insert(stream.inputs.end(), {std::stod(row.at("x1")), std::stod(row.at("x2"))});
    stream.targets.push_back(std::stod(row.at("y")));
    for (const auto& [column, value] : row) expected[column].push_back(std::stod(value));
  }
  int opened = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (file.path().extension() != ".model") continue;
    const std::string id = file.path().stem();
    CAPTURE(id);
    auto deployment = deploy::from_model_file(datasets::read_bytes(file),
                                              *shipped_plugins().plugins().at(id), id);
    CHECK(largest_difference(process(*deployment.model, stream), expected.at(id)) < 1e-8);
    ++opened;
  }
  return opened;
}

}  // namespace

TEST_CASE("stored models go on as they did when they were saved") {
  CHECK(check_models_go_on("models-1") == 23);
  CHECK(check_models_go_on("models-1-decay") == 14);
  CHECK(check_models_go_on("models-1-forgetting") == 1);
  CHECK(check_models_go_on("models-1-rivals") == 21);
  CHECK(check_models_go_on("models-1-full") == 13);
  CHECK(check_models_go_on("models-1-slots") == 13);
}

TEST_CASE("stored long filters go on, those from before they read in place too") {
  const auto folder = source_directory() / "tests/stored/models-1-long";
  const std::vector<CsvRow> expected = read_csv(folder / "continued.csv");
  REQUIRE(expected.at(0).size() == 17);
  for (const auto& column : expected[0]) {
    CAPTURE(column.first);
    const Finished streamed = run_kafbench({"stream", "--load", folder / (column.first + ".model")},
                                           datasets::read_bytes(folder / "rows.csv"));
    const std::vector<CsvRow> found = parse_csv("answer\n" + streamed.out);
    REQUIRE(found.size() == expected.size());
    for (std::size_t n = 0; n < found.size(); ++n)
      CHECK(std::abs(std::stod(found[n].at("answer")) - std::stod(expected[n].at(column.first))) <
            1e-8);
  }
}

namespace {

// The real and the imaginary part of each answer in a line.
void add_numbers(const std::string& line, std::vector<double>& numbers) {
  datasets::RowParser parser(datasets::RowParser::Takes::complex_numbers);
  parser.parse(line);
  for (const auto part : {parser.values(), parser.imaginary()})
    numbers.insert(numbers.end(), part.begin(), part.end());
}

}  // namespace

// A row that lacked a lag then got no answer, and now has one from stand-ins.
TEST_CASE("stored models with a pipeline, complex values or several targets go on as they did") {
  const auto folder = source_directory() / "tests/stored";
  for (const std::string name :
       {"models-2/plant", "models-2/shops", "models-3/sites", "models-3/seasons",
        "models-3/guarded", "models-4/rls", "models-4/klms", "models-4/opening", "models-4/sites",
        "models-4/seasons", "models-5/late", "models-5/leads", "models-5/free"}) {
    CAPTURE(name);
    const Lines now = lines_of(run_kafbench({"stream", "--load", folder / (name + ".model")},
                                            datasets::read_bytes(folder / (name + ".csv")))
                                   .out);
    const Lines then = lines_of(datasets::read_bytes(folder / (name + ".txt")));
    REQUIRE(now.size() == then.size());
    std::array<std::vector<double>, 2> numbers;
    for (std::size_t i = 0; i < then.size(); ++i) {
      if (then[i].starts_with("nan")) continue;
      add_numbers(now[i], numbers[0]);
      add_numbers(then[i], numbers[1]);
    }
    CHECK(largest_difference(numbers[0], numbers[1]) < 1e-8);
  }
}

TEST_CASE("stored results lose nothing, and make a report") {
  for (const auto& [name, finding] :
       {std::pair("results-1.json", "Claim holds"),
        {"results-1-merged.json", "has the lowest RMSE"},
        {"results-1-columns.json", "is not frozen"},
        {"results-1-interpreted.json", "of interpreted code"},
        {"results-1-experiment.json", "at every snr"},
        {"results-1-time.json", "the times have a gap"},
        {"results-1-test-set.json", "rows 0 to 14 of test-d.txt"},
        {"results-1-league.json", "Mine is 1st of 3"},
        {"results-1-measures.json", "has the lowest weight error"},
        {"results-1-breakdown.json", "But one row makes"},
        {"results-1-calls.json", "(own figures)"},
        {"results-1-figures.json", "lms (step = 0.2, bias = false) has the lowest"},
        {"results-1-signals.json", "has the lowest mean NMSE"},
        {"results-1-sound.json", "fdaf has the lowest"},
        {"results-1-service.json", "at the first lead"}}) {
    const std::string stored = datasets::read_bytes(source_directory() / "tests/stored" / name);
    const auto again =
        nlohmann::json::parse(results::to_json(results::from_json(stored, "stored")));
    for (const auto& change : nlohmann::json::diff(nlohmann::json::parse(stored), again)) {
      CHECK_MESSAGE(change["op"] == "add", change.dump());
    }
    const Scratch scratch;
    scratch.write("results.json", stored);
    CHECK_CONTAINS(run_kafbench({"report", scratch.path()}).out, finding);
  }
}

TEST_CASE("stored abridged results give the figures of the whole ones") {
  const auto stored = source_directory() / "tests/stored/results-1-abridged";
  const Scratch scratch;
  scratch.write("results.json", datasets::read_bytes(stored.string() + ".json"));
  REQUIRE(run_kafbench({"report", scratch.path(), "--format", "csv"}).status == 0);
  const CsvRow row = read_csv(scratch / "summary.csv").at(1);
  const CsvRow whole = read_csv(stored.string() + ".csv").at(1);
  for (const char* exact : {"rmse", "rmse_low", "p"})
    CHECK(std::stod(row.at(exact)) == about(std::stod(whole.at(exact)), 1e-12));
  CHECK(std::abs(std::stod(row.at("steady_state_db")) - std::stod(whole.at("steady_state_db"))) <
        0.01);
}
