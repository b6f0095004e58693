#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <results/convergence.hpp>

#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/plugins.hpp"
#include "support/server.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("persistence on Lorenz scores KAFBOX's figure, and ten steps ahead the honest one") {
  const auto score = [](const std::string& horizon) {
    return run_suite("dataset = { name = 'lorenz', pad = 'zeros', horizon = " + horizon +
                     " }\nprotocol.skip = 1000\nalgorithm.plugin = 'persistence'")
        .summary("persistence")
        .mse_db.value_or(0);
  };
  CHECK(std::abs(score("1") + 2.37) < 0.005);
  CHECK(std::abs(score("10") - 17) < 0.5);
}

TEST_CASE("on every series of the catalogue, untuned Analytical beats both baselines") {
  for (const std::string name : {"lorenz", "mackey-glass-30", "santa-fe", "mimo-testbed"}) {
    CAPTURE(name);
    const Ran ran = run_suite("dataset.name = '" + name +
                              "'\nalgorithm = [{ plugin = 'l2-analytical' }, { plugin = "
                              "'persistence' }, { plugin = 'mean' }]");
    CHECK(ran.rmse("l2-analytical") < ran.rmse("persistence"));
    CHECK(ran.rmse("l2-analytical") < ran.rmse("mean") / 2);
  }
}

TEST_CASE(
    "the Lorenz suite gives the scores of KAFBOX 2.2 under Octave, on every instruction set") {
  const std::map<std::string, double> octave{
      {"KRLS-T", -56.91},     {"FB-KRLS", -54.98}, {"RLS", -48.14},  {"KAP", -40.40},
      {"KRLS", -40.23},       {"SW-KRLS", -37.85}, {"NLMS", -24.58}, {"QKLMS", -10.73},
      {"Persistence", -2.37}, {"KNLMS", -1.32}};
  for (const std::string& set : shipped_plugins().find("krls")->instruction_sets()) {
    const Scratch out;
    run_kafbench({"run", source_directory() / "suites/kafbox-lorenz.toml", "--out", out.path(),
                  "--instruction-set", set});
    const auto rows = read_csv(out / "summary.csv");
    CHECK(rows.size() == octave.size());
    for (const CsvRow& row : rows)
      CHECK_MESSAGE(std::abs(std::stod(row.at("mse_db")) - octave.at(row.at("label"))) < 0.5,
                    row.at("label"), " on ", set);
  }
}

TEST_CASE("at width 8 on Lorenz, where a recursive inverse overflows, KRLS still learns") {
  const Ran ran = run_suite(
      "dataset.name = 'lorenz'\nprotocol.skip = 1000\n"
      "algorithm = [{ plugin = 'krls', params = { sigma = 8, ald_threshold = 1e-4 } }, { plugin = "
      "'mean' }]");
  CHECK(ran.rmse("krls") < ran.rmse("mean") / 10);
}

TEST_CASE("every shipped suite loads") {
  int suites = 0;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(source_directory() / "suites")) {
    if (file.path().extension() != ".toml") continue;
    CHECK_NOTHROW(kafbench::suite::load(file, shipped_plugins(),
                                        kafbench::datasets::default_data_directory()));
    ++suites;
  }
  CHECK(suites >= 13);
}

TEST_CASE("compare on Santa Fe finds lags by itself, and beats persistence by 10 dB") {
  const Scratch out;
  REQUIRE(run_kafbench({"compare",
                        kafbench::datasets::default_data_directory() / "timeseries/santafe.dat",
                        "--target", "1", "--out", out.path()})
              .status == 0);
  std::map<std::string, double> decibels;
  for (const CsvRow& row : read_csv(out / "summary.csv"))
    decibels.emplace(row.at("plugin"), std::stod(row.at("mse_db")));
  CHECK(decibels.at("krls-t") < decibels.at("persistence") - 10);
}

TEST_CASE("data fetch puts a verified file in place of a damaged one") {
  const std::string path = "timeseries/santafe.dat";
  const std::string bytes =
      kafbench::datasets::read_bytes(kafbench::datasets::default_data_directory() / path);
  const Server server(Server::Responses{{"/mirror/" + path, Server::ok(bytes)}});
  const Scratch data;
  data.write(path, "damaged");
  CHECK_CONTAINS(run_kafbench({"data", "list", "--data-dir", data.path()}).out,
                 "santa-fe: damaged");
  CHECK(run_kafbench({"data", "fetch", "santa-fe", "--mirror", server.url("/mirror"), "--data-dir",
                      data.path()})
            .status == 0);
  CHECK((kafbench::datasets::read_bytes(data / path) == bytes));
  CHECK(kafbench::datasets::read_bytes(data / (path + ".old1")) == "damaged");
  CHECK_CONTAINS(run_kafbench({"data", "list", "--data-dir", data.path()}).out,
                 "santa-fe: present");
}

TEST_CASE("the airline's winner keeps its season through forecasts and a mistyped year") {
  const Lines file = lines_of(kafbench::datasets::read_bytes(
      kafbench::datasets::default_data_directory() / "field/airline-passengers.csv"));
  const Deployed deployed(csv_from(file[0], {file.begin() + 1, file.begin() + 133}),
                          Lines{"--target", "Passengers"});
  const Lines last_year(file.begin() + 133, file.begin() + 145);
  const std::vector<double> plain = deployed.answers(last_year);
  CHECK(std::vector(plain.begin(), plain.begin() + 3) == std::vector{428.0, 399.0, 455.0});
  for (Lines rows : {Lines{"1960-01,", "1960-02,", "1960-03,"}, Lines{"1961-01,417"}}) {
    rows.insert(rows.end(), last_year.begin(), last_year.end());
    const std::vector<double> answers = deployed.answers(rows);
    CHECK(std::vector(answers.end() - 12, answers.end()) == plain);
  }
}

TEST_CASE("on the bicycles, whose first hours are quiet, the mean never holds the threshold") {
  const Ran ran =
      run_suite(R"(
      dataset = { file = 'data.csv', target = 'cnt', embedding = 24, standardize = true }
      algorithm = [{ plugin = 'rls' }, { plugin = 'mean' }])",
                kafbench::datasets::read_bytes(kafbench::datasets::default_data_directory() /
                                               "field/bike-hour.csv"));
  const auto phase = kafbench::results::phases(ran.results, ran.results.datasets[0])[0];
  CHECK(phase.entries[0].samples.has_value());
  CHECK_FALSE(phase.entries[1].samples.has_value());
}
