#include <datasets/catalogue.hpp>
#include <reports/findings.hpp>
#include <reports/formats.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

// The expected figures come from an independent evaluation of the equations on the same workbook.
TEST_CASE("the paper's power-plant experiment gives the independent check's RMSEs and sizes") {
  struct Expected {
    const char* label;
    double rmse;
    double atoms;
  };
  const Ran ran = run_shipped_suite("paper/power-plant.toml");
  for (const Expected& row : {Expected{"Finite-sample", 5.1500, 90},
                              {"Recursive", 5.2309, 13},
                              {"CHYPASS", 5.3636, 119},
                              {"Analytical", 5.4508, 96},
                              {"HYPASS", 5.9318, 35},
                              {"KNLMS", 6.4819, 6},
                              {"NLMS", 8.0834, 0}}) {
    CAPTURE(row.label);
    CHECK(std::abs(ran.rmse(row.label) - row.rmse) < 0.01);
    CHECK(std::abs(ran.summary(row.label).atoms.value_or(0) - row.atoms) <= 0.5);
  }

  const auto& dataset = ran.results.datasets[0];
  const auto placings = kafbench::results::place(dataset);
  CHECK(placings.rows.back().verdict == kafbench::results::Verdict::unclear);
  CHECK_CONTAINS(kafbench::reports::describe_outcome(ran.results, dataset, placings),
                 "NLMS (57% worse, in all 10)");

  const std::string page = kafbench::reports::render_html(ran.results);
  const auto row_of = [&](const std::string& label) {
    return page.find('>' + label + "</span></th>");
  };
  CHECK(row_of("Model tree regression (batch)") < row_of("Finite-sample"));
  CHECK(row_of("Finite-sample") < row_of("Bagging REP tree (batch)"));
  CHECK(row_of("Bagging REP tree (batch)") < row_of("Recursive"));
  CHECK(page.find("5.1436 ± 0.0230") != std::string::npos);
}

TEST_CASE("on the raw target, the paper's two best results do not appear") {
  const Ran ran = run_shipped_suite("paper/power-plant-raw.toml");
  CHECK(std::abs(ran.rmse("Finite-sample") - 9.15) < 0.01);
  CHECK(std::abs(ran.rmse("Recursive") - 7.24) < 0.01);
  CHECK(ran.results.datasets[0].claims.at(0).holds == false);
}

TEST_CASE("tuned on validation data alone, each proposed algorithm reaches its published RMSE") {
  const Ran ran = run_shipped_suite("paper/power-plant-tuned.toml");
  CHECK(parse_csv(kafbench::results::summary_csv(ran.results))[0].at("tuned_on") == "validation");
  CHECK(ran.rmse("Finite-sample") <= 5.1436);
  CHECK(ran.rmse("Recursive") <= 5.2327);
  CHECK(ran.rmse("Analytical") <= 5.5680);
}

TEST_CASE("compare on the workbook puts a kernel method clearly ahead of every linear one") {
  const Scratch out;
  REQUIRE(run_kafbench({"compare",
                        kafbench::datasets::default_data_directory() / "ccpp/Folds5x2_pp.xlsx",
                        "--target", "PE", "--out", out.path()})
              .status == 0);
  std::map<std::string, double> rmse;
  for (const CsvRow& row : read_csv(out / "summary.csv"))
    rmse[row.at("plugin")] = std::stod(row.at("rmse"));
  CHECK(rmse.at("krls-t") < 0.95 * std::min(rmse.at("rls"), rmse.at("nlms")));
}
