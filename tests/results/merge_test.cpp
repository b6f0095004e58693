#include <reports/site.hpp>
#include <results/json.hpp>
#include <results/merge.hpp>
#include <results/privacy.hpp>
#include <results/significance.hpp>
#include <set>

#include "support/checks.hpp"
#include "support/suites.hpp"

#include <fmt/format.h>

using namespace kafbench;
using namespace kafbench::test;

namespace {

results::Results run_with(const std::string& algorithms, const std::string& keys = "",
                          const std::string& dataset = "") {
  const std::string skip =
      keys.find("protocol") == std::string::npos ? "protocol.skip = 100\n" : "";
  return run_suite(skip + keys + "\ndataset = { generator = 'channel-switch'" + dataset +
                   " }\nalgorithm = [" + algorithms + "]")
      .results;
}

}  // namespace

TEST_CASE("merged runs give the scores and tests of one run of both") {
  results::Results merged = run_with("{ plugin = 'knlms' }, { plugin = 'mean' }");
  // The claim moves the bins of its curves.
  results::merge(
      merged,
      run_with(
          "{ plugin = 'qklms' }, { plugin = 'mean' }",
          "claim = { text = 't', algorithm = 'qklms', beats = 'mean', samples = [333, 777] }"));
  merged = results::from_json(results::to_json(merged), "merged");
  const results::Results whole =
      run_with("{ plugin = 'knlms' }, { plugin = 'mean' }, { plugin = 'qklms' }");
  const auto rows = results::place(merged.datasets.at(0)).rows;
  const auto expected = results::place(whole.datasets[0]).rows;
  REQUIRE(rows.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(rows[i].entry->label == expected[i].entry->label);
    CHECK(rows[i].summary.rmse == expected[i].summary.rmse);
    CHECK(rows[i].adjusted_p == expected[i].adjusted_p);
  }
  CHECK(merged.executions.size() == 2);
  CHECK(merged.datasets[0].entries[2].execution == 1);
  CHECK(merged.datasets[0].claims.size() == 1);
}

TEST_CASE("a label that is taken by another result is numbered") {
  results::Results merged = run_with("{ plugin = 'nlms' }");
  for (int again = 0; again < 2; ++again)
    results::merge(merged, run_with("{ plugin = 'nlms', params.step = 0.01 }"));
  REQUIRE(merged.datasets[0].entries.size() == 2);
  CHECK(merged.datasets[0].entries[1].label == "nlms [2]");
}

TEST_CASE("runs that cannot be compared are refused with the reason") {
  const auto refusal = [](const std::string& keys, const std::string& dataset = "") {
    const std::string tuned = "{ plugin = 'nlms', tune = ['step'] }";
    results::Results base = run_with(tuned, "tuning.draws = 2");
    const std::string draws = keys.starts_with("tuning") ? "" : "\ntuning.draws = 2";
    return error_of([&] { results::merge(base, run_with(tuned, keys + draws, dataset)); });
  };
  CHECK_CONTAINS(refusal("seed = 2"), "the samples differ, through another seed");
  CHECK_CONTAINS(refusal("protocol.skip = 50"), "skip is 50, not 100");
  CHECK_CONTAINS(refusal("protocol.kind = 'holdout'"), "the protocol is holdout, not online");
  CHECK_CONTAINS(refusal("protocol = { skip = 100, runs = 2 }"), "the number of runs is 2, not 1");
  CHECK_CONTAINS(refusal("", ", params.samples = 3000"),
                 "the generator's samples is 3000, not 4000");
  CHECK_CONTAINS(refusal("", ", embedding = 5"), "the embedding is 5, not 3");
  CHECK_CONTAINS(refusal("tuning = { draws = 2, choose_on = 'test' }"),
                 "the tuning is 2 random draws on the test data");
}

TEST_CASE("a file is known by its content, whatever the seed and the label") {
  const auto on = [](const std::string& keys, std::size_t rows) {
    return run_suite(
               "dataset.file = 'data.csv'\ndataset.target = 'y'\nalgorithm.plugin = 'mean'\n" +
                   keys,
               counting_csv(rows))
        .results.datasets[0];
  };
  CHECK(results::obstacles(on("", 30), on("seed = 2\ndataset.label = 'other'", 30)).empty());
  CHECK_CONTAINS(results::obstacles(on("", 30), on("", 31)).at(0),
                 "the data are a file with SHA-256");
  CHECK(
      results::obstacles(on("protocol.kind = '5x2'", 30), on("protocol.kind = '5x2'\nseed = 2", 30))
          .size() == 1);
}

TEST_CASE("local paths are cut to their last name, and other text is left alone") {
  const auto scrubbed = [](const std::string& text) {
    results::Results one{.title = text,
                         .datasets = {{.origin = {{{"file", "clients/acme ltd/a.csv"}}}}}};
    results::remove_local_paths(one);
    return one.title;
  };
  CHECK(scrubbed("file = 'clients/acme ltd/a.csv'") == "file = 'a.csv'");
  CHECK(scrubbed("# file = \"/home/ann lee/my data/b.csv\" was old") ==
        "# file = \"b.csv\" was old");
  CHECK(scrubbed("from /home/Ann Lee/b.csv and ~/x/c.csv, or ../../d.mat") ==
        "from b.csv and c.csv, or d.mat");
  CHECK(scrubbed(R"(see C:\Users\ann\b.csv (/home/ann.lee))") == "see b.csv (…)");
  for (const char* text : {"</script> m/s, 1 / 2 and a/b/c", "https://example.org/a/b.csv",
                           "doi 10.24432/C5002N", "km /h"})
    CHECK(scrubbed(text) == text);
}

TEST_CASE("two experiments on one task stay apart, and a newcomer joins the one like it") {
  const auto run_on = [](const std::string& datasets, const std::string& plugin) {
    return run_suite("protocol.skip = 9\ndataset = [" + datasets + "]\nalgorithm.plugin = '" +
                     plugin + "'")
        .results;
  };
  const std::string changes = "{ generator = 'channel-switch', difference = true, label = ";
  const results::Results two =
      run_on("{ generator = 'channel-switch', label = 'raw' }, " + changes + "'fair' }", "nlms");
  const results::Results one = run_on(changes + "'mine' }", "rls");
  for (auto [merged, other] : {std::pair(two, one), std::pair(one, two)}) {
    results::merge(merged, other);
    REQUIRE(merged.datasets.size() == 2);
    for (const results::Dataset& dataset : merged.datasets)
      CHECK(dataset.entries.size() == (dataset.view.difference ? 2 : 1));
  }
}

TEST_CASE("one file that is read so that its inputs differ is not the same data") {
  const auto read_with = [](const std::string& decimal) {
    return run_suite(fmt::format("dataset = {{ file = 'data.csv', target = 'y', decimal = '{}' "
                                 "}}\nalgorithm.plugin = 'mean'",
                                 decimal),
                     "x;y\n1.250;1\n2.500;2\n3.750;3\n")
        .results.datasets[0];
  };
  CHECK_CONTAINS(results::obstacles(read_with("."), read_with(",")).at(0),
                 "the numbers in x differ");

  results::Dataset clean = read_with(".");
  results::Dataset noisy = read_with(",");
  clean.origin.keys["sheet"] = "clean";
  noisy.origin.keys["sheet"] = "noisy";
  CHECK_CONTAINS(results::obstacles(clean, noisy).at(0),
                 "x differ, since the sheet is noisy, not clean");
  // As the first release stored them.
  clean.columns.clear();
  CHECK(results::obstacles(clean, noisy).at(0) == "the sheet is noisy, not clean");
}

TEST_CASE(
    "two algorithms with one label stay two on every dataset, and one that is the same stays one") {
  const auto run_on = [](const std::string& own_data, const std::string& proposed) {
    return run_suite(fmt::format(R"(
        dataset = [{{ generator = 'lorenz', params.samples = 300 }}, {{ generator = '{}', params.samples = 300 }}]
        protocol.skip = 100
        algorithm = [{{ label = 'Proposed', {} }}, {{ plugin = 'knlms' }}])",
                                 own_data, proposed))
        .results;
  };
  for (const char* other : {"plugin = 'rls'", "plugin = 'nlms', params.step = 0.01",
                            "plugin = 'nlms', params.step = 0.01, datasets = ['mackey-glass']",
                            "plugin = 'rls', sweep.forgetting = [0.9]"}) {
    CAPTURE(other);
    results::Results merged = run_on("noisy-function", "plugin = 'nlms'");
    results::merge(merged, run_on("mackey-glass", other));
    std::map<std::string, std::set<std::size_t>> executions;
    for (const results::Dataset& dataset : merged.datasets) {
      for (const results::Entry& entry : dataset.entries)
        executions[entry.series()].insert(entry.execution);
    }
    CHECK(executions ==
          decltype(executions){{"Proposed", {0}}, {"Proposed [2]", {1}}, {"knlms", {0, 1}}});
  }
}

TEST_CASE("a label that stands for two plugins has no overall rank") {
  const auto overall = results::rank_overall(run_suite(R"(
      dataset = [{ generator = 'lorenz', params.samples = 200 }, { generator = 'mackey-glass', params.samples = 200 }]
      algorithm = [{ plugin = 'nlms', label = 'X', datasets = ['lorenz'] }, { plugin = 'rls', label = 'X', datasets = ['mackey-glass'] },
                   { plugin = 'mean' }, { plugin = 'persistence' }])")
                                                 .results);
  CHECK(overall.value_or(results::OverallRanks{}).left_out == std::vector<std::string>{"X"});
}

TEST_CASE("the leaderboard says that its winner had a further input") {
  const std::string csv = make_csv("x,z,y", 300, [](std::size_t /*n*/, base::Random& random) {
    const double x = random.normal();
    const double z = random.normal();
    return fmt::format("{},{},{}", x, z, x + z);
  });
  const std::string task =
      "dataset = { file = 'data.csv', target = 'y', inputs = ['x'] }\nprotocol.skip = 100\n";
  const std::string index = reports::render_index(
      "Site",
      {{"a", run_suite(task + "algorithm.plugin = 'rls'", csv).results},
       {"b",
        run_suite(task + "algorithm = { plugin = 'nlms', inputs = ['x', 'z'] }", csv).results}});
  CHECK_CONTAINS(index, "(given z as well)");
  CHECK_CONTAINS(index, "It did not have the same inputs as the others: it was given z as well.");
}

TEST_CASE("a merge keeps two claims with the same words about different algorithms") {
  const auto claiming = [](const std::string& plugin) {
    return run_suite(
               "dataset = { generator = 'noisy-function', params.samples = 300 }\n"
               "protocol.skip = 50\n"
               "claim = { text = 'It wins', algorithm = 'New', beats = 'nlms' }\n"
               "algorithm = [{ plugin = 'nlms' }, { label = 'New', plugin = '" +
               plugin + "' }]")
        .results;
  };
  results::Results merged = claiming("krls-t");
  results::merge(merged, claiming("mean"));
  results::merge(merged, claiming("krls-t"));
  REQUIRE(merged.datasets[0].claims.size() == 2);
  CHECK(merged.datasets[0].claims[1].holds == false);
}

TEST_CASE("further points extend a sweep only if they are of the same system") {
  const auto sweeping = [](const std::string& signal, const std::string& values) {
    return run_suite(
               "algorithm.plugin = 'mean'\n"
               "[[dataset]]\ngenerator = 'lorenz'\nparams.samples = 50\n"
               "[[dataset]]\nsamples = 50\ntarget = 'd'\nsweep.s = " +
               values + "\nequations = ['x = normal(0, 1)', 'd = " + signal + " + normal(0, s)']")
        .results;
  };
  results::Results merged = sweeping("x", "[1, 2]");
  results::merge(merged, sweeping("x", "[3]"));
  CHECK(merged.datasets.size() == 4);
  CHECK_CONTAINS(error_of([&] { results::merge(merged, sweeping("x^2", "[4]")); }),
                 "is of another system");
}
