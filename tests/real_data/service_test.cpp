// Tasks of service on public files, and the identification benchmarks in free run.
#include <fmt/format.h>

#include <cstdlib>
#include <datasets/files.hpp>
#include <datasets/readers.hpp>
#include <suite/comparison.hpp>

#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

std::filesystem::path field_file(const std::string& name) {
  return datasets::default_data_directory() / "field" / name;
}

// The winner's row of summary.csv.
CsvRow winner_on(const Scratch& scratch, const std::string& file, Lines options) {
  options.insert(options.begin(), {"compare", file, "--no-cache", "--out", scratch / "out"});
  const Finished run = run_kafbench(options);
  REQUIRE_MESSAGE(run.status == 0, run.err);
  const std::vector<CsvRow> rows = read_csv(scratch / "out/summary.csv");
  return std::ranges::min(rows, {}, [](const CsvRow& row) { return std::stod(row.at("rmse")); });
}

}  // namespace

TEST_CASE("with tomorrow's weather, a day of load is forecast well at every lead") {
  const Scratch scratch;
  const std::string file = field_file("vic_electricity.csv");
  const Lines options{"--target", "Demand", "--known", "Temperature,Holiday", "--horizon", "48"};
  CHECK(std::stod(winner_on(scratch, file, options).at("rmse")) < 210);

  // The whole field at 48 leads takes minutes, so this has compare's inputs and one of its field.
  const choice::Choice choice = choice::choose(
      std::make_shared<datasets::Table>(datasets::read_file(file, {})), file,
      {.targets = {"Demand"}, .horizon = 48, .known = {"Temperature", "Holiday"}, .first_lead = 1});
  const std::string suite = suite::draft_comparison({.file = file}, choice) +
                            "[tuning]\ndraws = 30\n"
                            "[[algorithm]]\nplugin = 'krls-t'\nparams.budget = 100\ntune = true\n";
  const Finished run = run_kafbench(
      {"run", scratch.write("leads.toml", suite), "--no-cache", "--out", scratch / "out"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  std::map<std::string, double> by_lead;
  for (const CsvRow& row : read_csv(scratch / "out/curves.csv")) {
    if (row.at("curve") == "lead") by_lead[row.at("n")] = std::sqrt(std::stod(row.at("mse")));
  }
  CHECK(by_lead.at("1") < 35);
  CHECK(by_lead.at("48") < 220);
}

TEST_CASE("a soft sensor whose lab values come eight rows late does what its run did") {
  constexpr std::size_t first = 2000;
  constexpr std::size_t delay = 8;
  const Scratch scratch;
  const std::string file = field_file("debutanizer_data.txt");
  CHECK(std::stod(winner_on(scratch, file, {"--target", "8", "--delay", "8"}).at("rmse")) < 0.045);

  const datasets::Table table = datasets::read_file(file, {});
  const auto line = [&](std::size_t row, bool with_lab) {
    std::string text = std::to_string(row);
    for (const datasets::Column& column : table.columns)
      text += with_lab || &column != &table.columns.back() ? fmt::format(",{}", column.values[row])
                                                           : ",";
    return text;
  };
  Lines rows;
  for (std::size_t row = 0; row < table.rows(); ++row) rows.push_back(line(row, true));
  const std::string header = "time,a,b,c,d,e,f,g,y";
  const Deployed sensor(csv_from(header, {rows.begin(), rows.begin() + first}),
                        Lines{"--target", "y", "--delay", "8", "--skip", "470"});
  Lines late;
  std::map<std::size_t, std::size_t> asked;  // the line of each row
  for (std::size_t row = first; row < table.rows(); ++row) {
    if (row >= first + delay) late.push_back(line(row - delay, true));
    asked[row] = late.size();
    late.push_back(line(row, false));
  }
  const std::vector<double> answers = sensor.answers(late);
  const Lines all{"--delay", "8", "--skip", "470", "--save-predictions"};
  std::size_t compared = 0;
  for (const CsvRow& row : compare_csv(csv_from(header, rows), all).predictions) {
    const std::size_t n = std::stoul(row.at("row"));
    if (n < first || sensor.said.find(" is " + row.at("label") + ", trained") == std::string::npos)
      continue;
    CHECK(answers.at(asked.at(n)) == std::stod(row.at("prediction")));
    ++compared;
  }
  CHECK(compared == table.rows() - first);
}

TEST_CASE("intervals of 90% cover that share on public files") {
  const Scratch scratch;
  for (const auto& [file, target] :
       {std::pair{"daily-min-temperatures.csv", "Temp"}, {"concrete.txt", "9"}}) {
    const CsvRow winner =
        winner_on(scratch, field_file(file), {"--target", target, "--interval", "0.9"});
    CHECK(std::abs(std::stod(winner.at("interval_coverage")) - 0.9) < 0.02);
  }
}

TEST_CASE("in free run, the identification suites beat the published linear models") {
  CHECK(run_shipped_suite("identification/cascaded-tanks.toml").rmse("GP (Laplace)") < 0.45);
  const Ran drives = run_shipped_suite("identification/coupled-drives.toml");
  for (const std::size_t level : {0, 1}) CHECK(drives.rmse("GP (Laplace)", level) < 0.13);
  const Ran silverbox = run_shipped_suite("identification/silverbox.toml");
  CHECK(silverbox.rmse("Cubic (RLS)") < 0.0005);
  CHECK(silverbox.rmse("ARX (RLS)") == about(0.0070, 0.02));
}
