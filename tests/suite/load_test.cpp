#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

// Lines 1 to 3 are the dataset's; `dataset` starts on line 4.
std::string suite_text(const std::string& dataset, const std::string& rest) {
  return "[dataset]\nfile = 'data.csv'\ntarget = 'y'\n" + dataset + rest;
}

kafbench::suite::Dataset load(const std::string& dataset, const std::string& rest) {
  return load_suite(suite_text(dataset, rest), counting_csv(100)).datasets.at(0);
}

std::string error(const std::string& dataset,
                  const std::string& rest = "[[algorithm]]\nplugin = 'mean'") {
  return error_of([&] { load(dataset, rest); });
}

std::string parameter_error(const std::string& plugin, const std::string& params) {
  return error("", "[[algorithm]]\nplugin = '" + plugin + "'\nparams = { " + params + " }");
}

}  // namespace

TEST_CASE("an unknown name is reported with its line and the nearest known one") {
  CHECK_CONTAINS(
      error("centre_target = true\n"),
      R"(suite.toml:4: [dataset] has no key "centre_target"; did you mean "center_target"?)");
  CHECK_CONTAINS(error("", "[[algoritm]]"),
                 R"(suite.toml:4: a suite has no key "algoritm"; did you mean "algorithm"?)");
  CHECK_CONTAINS(error("", "[[algorithm]]\nplugin = 'knmls'"),
                 R"(suite.toml:5: there is no plugin "knmls"; did you mean "knlms"?)");
  CHECK_CONTAINS(parameter_error("l2-recursive", "stepsize = 1"),
                 R"(suite.toml:6: l2-recursive has no parameter "stepsize"; did you mean "step"?)");
  CHECK_CONTAINS(error("inputs = [\n'x',\n'xx']\n"),
                 R"(suite.toml:6: data has no column "xx"; did you mean "x"?)");
  CHECK_CONTAINS(error("[protocol]\nkind = 'hold-out'\n"),
                 R"(suite.toml:5: kind cannot be "hold-out"; did you mean "holdout"?)");
  CHECK_CONTAINS(error("", "[[algorithm]]\nplugin = 'nlms'\nstep = 1"),
                 "suite.toml:6: step is a parameter of nlms; write params");
}

TEST_CASE("a value of the wrong type or out of range is reported with what is valid") {
  CHECK_CONTAINS(parameter_error("knlms", "step = 2"),
                 "suite.toml:6: step of knlms must be a number in (0, 2), not 2");
  CHECK_CONTAINS(parameter_error("knlms", "step = '1'"), "not \"1\"");
  CHECK_CONTAINS(parameter_error("knlms", "step = nan"), "must be a finite number");
  CHECK_CONTAINS(parameter_error("knlms", "sigma = [1, 2]"), "a number > 0, not a list");
  CHECK_CONTAINS(parameter_error("chypass", "sigmas = [1, -2]"), "a list of numbers > 0, not -2");
  CHECK_CONTAINS(parameter_error("chypass", "sigmas = []"), "not an empty list");
  CHECK_CONTAINS(parameter_error("chypass", "update_size = 1.5"), "a whole number");
  CHECK_CONTAINS(parameter_error("nlms", "bias = 1"), "true or false");
  CHECK_CONTAINS(parameter_error("probe", "fault = 'refuse'"),
                 "suite.toml:6: probe: these do not go together");
  CHECK_CONTAINS(error("embedding = 0\n"), "suite.toml:4: embedding must be a whole number from 1");
  CHECK_CONTAINS(error("[protocol]\nskip = 100\n"),
                 "suite.toml:5: skip must be a fraction or a count that is 0 to 99");
}

TEST_CASE("a suite that is broken or incomplete says what it lacks") {
  CHECK_CONTAINS(error("inputs = [x]\n"), "suite.toml:4:11: this is not valid TOML");
  CHECK_CONTAINS(error("", ""), "needs at least one [[algorithm]]");
  CHECK_CONTAINS(error("", "[[algorithm]]"), "suite.toml:4: [algorithm] needs plugin");
  CHECK_CONTAINS(error("generator = 'lorenz'\n"),
                 "suite.toml:2: file does not go with a generator");
  CHECK_CONTAINS(error("embedding = 100\n"), "too few");
  CHECK_CONTAINS(error_of([] { load_suite("dataset.file = 'no.csv'\nalgorithm.plugin = 'mean'"); }),
                 "no.csv: No such file");
}

TEST_CASE("a suite that would leak the target is refused") {
  CHECK_CONTAINS(error("inputs = ['x', 'y']\n"), "suite.toml:4: the target \"y\" is also an input");
  CHECK_CONTAINS(error("embedding = 2\nhorizon = 0\n"), "is also an input");
  CHECK_CONTAINS(error("", "[[algorithm]]\nplugin = 'nlms'\ninputs = ['y']"),
                 "suite.toml:6: the target");
  CHECK_CONTAINS(error("embedding = 2\n[protocol]\nkind = '5x2'\n"),
                 "would shuffle the time series");
  CHECK_CONTAINS(error("[protocol]\nskip = 0\n", "[[algorithm]]\nplugin = 'knlms'"),
                 "suite.toml:5: the default sigma of knlms needs at least 2 samples");
}

TEST_CASE("skip is a fifth of the stream only if something must look at the data") {
  const std::string baseline = "[[algorithm]]\nplugin = 'mean'\n";
  CHECK(load("", baseline).unscored == 0);
  CHECK(load("center_target = true\n", baseline).unscored == 20);
  CHECK(load("", baseline + "[[algorithm]]\nplugin = 'knlms'").unscored == 20);
  CHECK(load("", "[[algorithm]]\nplugin = 'knlms'\nparams.sigma = 1").unscored == 0);
  CHECK(load("", "[[algorithm]]\nplugin = 'nlms'\nparams = { bias = false, regularization = 1 }")
            .unscored == 0);
  CHECK(load("[protocol]\nkind = 'holdout'\ntrain = 0.29\n", baseline).unscored == 29);
}

TEST_CASE("labels are numbered if they are left out, and must differ if they are not") {
  const std::string unlabelled = "[[algorithm]]\nplugin = 'mean'\n";
  CHECK(load("", unlabelled + unlabelled).algorithms[1].label == "mean (2)");
  CHECK_CONTAINS(error("", unlabelled + unlabelled + "label = 'mean'"),
                 "suite.toml:8: the label \"mean\" is used twice");
}

TEST_CASE("text is an error only in a column that is used") {
  const std::string csv = "when,x,z,y\nmon,1,1,2\ntue,2,oops,3\nwed,3,1,4\n";
  const std::string rest = "[[algorithm]]\nplugin = 'mean'";
  CHECK(load_suite(suite_text("inputs = [' X ']\n", rest), csv).datasets[0].layout.columns() ==
        std::vector<std::size_t>{1});
  CHECK_CONTAINS(error_of([&] { load_suite(suite_text("", rest), csv); }),
                 R"(data.csv:3: column "z" has "oops")");
}

TEST_CASE("a parameter without an effect is pointed out") {
  const auto dataset =
      load("inputs = ['x']\n", "[[algorithm]]\nplugin = 'l2-analytical'\nparams.prior_sigma = 2");
  REQUIRE(dataset.notes.size() == 1);
  CHECK_CONTAINS(dataset.notes[0],
                 "prior_sigma, which has an effect only with prior = \"gaussian\"");
}

TEST_CASE("with several datasets, a published figure must say which it is for") {
  const std::string two =
      "[[dataset]]\ngenerator = 'lorenz'\n[[dataset]]\ngenerator = "
      "'mackey-glass'\n[[algorithm]]\nplugin = 'mean'\n";
  CHECK_CONTAINS(error_of([&] { load_suite(two + "published.rmse = 1"); }), "needs dataset");
  const auto suite = load_suite(two + "published = { rmse = 1, dataset = 'mackey-glass' }");
  CHECK_FALSE(suite.datasets[0].algorithms[0].published);
  CHECK(suite.datasets[1].algorithms[0].published);
}

TEST_CASE("a column of row numbers under a blank header is not an input") {
  const auto dataset =
      load_suite(suite_text("", "[[algorithm]]\nplugin = 'mean'"), ",x,y\n0,5,1\n1,6,2\n")
          .datasets[0];
  CHECK(dataset.layout.columns() == std::vector<std::size_t>{1});
  CHECK_CONTAINS(dataset.notes.at(0), "are not inputs: 1.");
}

TEST_CASE("a set-up that handicaps an algorithm is pointed out") {
  const std::string baseline = "[[algorithm]]\nplugin = 'persistence'\n";
  CHECK(load("embedding = 2\n", baseline).notes.empty());
  CHECK_CONTAINS(
      load("embedding = 2\ndifference = true\n", "[[algorithm]]\nplugin = 'mean'").notes.at(0),
      "give it difference = false");
  CHECK_CONTAINS(load("embedding = 2\n[protocol]\nkind = 'holdout'\n", baseline).notes.at(0),
                 "is not frozen");
  const std::string kernel = "[[algorithm]]\nplugin = 'knlms'\nparams.sigma = 1";
  CHECK_CONTAINS(load_suite(suite_text("", kernel), "x,y\n1,400\n2,410\n").datasets[0].notes.at(0),
                 "center_target = true");
}

TEST_CASE("a suite past a limit is refused at once") {
  CHECK_CONTAINS(
      error("[protocol]\nruns = 1000000\n", "[[algorithm]]\nplugin = 'nlms'\ntune = true"),
      "suite.toml:4: this suite has up to 101000000 trials");
  const auto generated = [](const std::string& keys) {
    return error_of([&] {
      load_suite("algorithm.plugin = 'mean'\n[dataset]\ngenerator = 'noisy-function'\n" + keys);
    });
  };
  CHECK_CONTAINS(generated("params = { samples = 1e8, dimension = 100 }"),
                 "limit of 1000000000 cells");
  CHECK_CONTAINS(
      generated(
          "params.dimension = 11\nembedding = 10000\ninputs = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]"),
      "the limit is 100000");
}

TEST_CASE("a suite may be saved with a byte-order mark, CRLF or UTF-16") {
  const std::string text = "dataset.generator = 'lorenz'\r\nalgorithm.plugin = 'mean'\r\n";
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  CHECK(load_suite(wide).text == load_suite("\xEF\xBB\xBF" + text).text);
}
