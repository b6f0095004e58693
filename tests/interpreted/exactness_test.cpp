#include <fmt/format.h>

#include <results/json.hpp>
#include <sstream>

#include "bench.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("KLMS in each language matches the trace, and counts its atoms") {
  const Bench bench;
  REQUIRE(bench
              .run_with("{ python = 'klms.py:Klms', params = { step = 0.4, sigma = 0.6 } },"
                        "{ matlab = 'growing.m', params = { step = 0.4, kernelpar = 0.6 } }",
                        {"--save-predictions"})
              .status == 0);
  std::vector<double> expected;
  for (const CsvRow& row : read_csv(source_directory() / "tests/traces/expected.csv"))
    expected.push_back(std::stod(row.at("klms")));
  CHECK(largest_difference(bench.predictions("klms.py:Klms"), expected) < 1e-8);
  CHECK(largest_difference(bench.predictions("growing.m"), expected) < 1e-8);
  for (const CsvRow& row : bench.summary()) CHECK(row.at("atoms") == "450");
  CHECK(bench.summary().at(0).at("language") == "python");
  CHECK(bench.summary().at(1).at("language") == "matlab");
}

TEST_CASE("KLMS in each language is given the native plugin's tuned choice") {
  const Bench bench;
  // The ranges shut out every default, which would otherwise be a draw.
  const auto tuned = [](const char* name, const char* width) {
    return fmt::format(
        "{{ {}, tune = {{ step = {{ min = 0.6, max = 0.9 }}, {} = {{ min = 0.2, max = 3 }} }} }},",
        name, width);
  };
  bench.write(
      "suite.toml",
      "dataset = { file = 'input.csv', target = 'y' }\nprotocol.skip = 150\ntuning.draws = 16\n"
      "algorithm = [" +
          tuned("plugin = 'klms'", "sigma") + tuned("python = 'klms.py'", "sigma") +
          tuned("matlab = 'growing.m'", "kernelpar") + "]");
  REQUIRE(bench.run().status == 0);
  const auto entries = results::from_json(bench.output("results.json"), "").datasets[0].entries;
  const results::NamedValues& native = entries[0].runs[0].parameters;
  for (const auto& [index, width] : {std::pair{1, "sigma"}, {2, "kernelpar"}}) {
    const results::Run& run = entries[index].runs[0];
    CHECK((*run.parameters.find("step") == *native.find("step")));
    CHECK((*run.parameters.find(width) == *native.find("sigma")));
    CHECK(run.outcome.mse == about(entries[0].runs[0].outcome.mse, 1e-9));
  }
}

TEST_CASE("every protocol and horizon gives interpreted LMS the native one's predictions") {
  const Bench bench;
  for (const auto& [horizon, protocol] : {std::pair{1, "kind = 'online'"},
                                          {7, "kind = 'online', skip = 20"},
                                          {1100, "kind = 'online', skip = 1200"},
                                          {3, "kind = 'holdout', train = 1500"},
                                          {0, "kind = '5x2'"}}) {
    const auto shown = horizon;
    CAPTURE(shown);
    bench.write("suite.toml",
                fmt::format(R"(
        dataset = {{ generator = 'mackey-glass', params.samples = {}, horizon = {} }}
        protocol = {{ {} }}
        algorithm = [{{ plugin = 'lms', params = {{ step = 0.05, bias = false }} }}, {{ python = 'lms.py:Lms' }},
                     {{ matlab = 'plain_lms.m' }}, {{ matlab = 'handle_lms.m' }}])",
                            horizon == 0 ? 200 : 3600, std::max(horizon, 1), protocol));
    const Finished run = bench.run({"--save-predictions"});
    CAPTURE(run.err);
    for (const char* label : {"lms.py:Lms", "plain_lms.m", "handle_lms.m"})
      CHECK(largest_difference(bench.predictions(label), bench.predictions("lms")) < 1e-10);
  }
}

TEST_CASE("River, scikit-learn and padasip give exactly the predictions of a plain loop") {
  const Bench bench;
  std::filesystem::copy(source_directory() / "suites/python_peers.py", bench.path());
  struct Peer {
    std::string name;
    std::string params;
    std::string keywords;
  };
  const std::vector<Peer> peers{
      {"python_peers:scaled_linear", "step = 0.02", R"({"step": 0.02})"},
      {"river.tree:HoeffdingTreeRegressor", "grace_period = 30", R"({"grace_period": 30})"},
      {"river.forest:ARFRegressor", "seed = 4, n_models = 3", R"({"seed": 4, "n_models": 3})"},
      {"sklearn.linear_model:SGDRegressor", "random_state = 1", R"({"random_state": 1})"},
      {"sklearn.neural_network:MLPRegressor", "random_state = 1, hidden_layer_sizes = [4, 3]",
       R"({"random_state": 1, "hidden_layer_sizes": [4, 3]})"},
      {"padasip.filters:FilterRLS", "mu = 0.99, w = 'zeros'",
       R"({"n": 2, "mu": 0.99, "w": "zeros"})"}};
  std::string algorithms;
  for (const Peer& peer : peers)
    algorithms += fmt::format("{{ python = '{}', params = {{ {} }} }},", peer.name, peer.params);
  REQUIRE(bench.run_with(algorithms, {"--save-predictions"}).status == 0);
  for (const Peer& peer : peers) {
    CAPTURE(peer.name);
    std::istringstream printed(
        run_program({"env", "-C", bench.path(), build_directory() / "venv/bin/python",
                     source_directory() / "tests/interpreted/plain_loop.py", "input.csv", peer.name,
                     peer.keywords, "0", "1"})
            .out);
    std::vector<double> expected{std::istream_iterator<double>(printed), {}};
    REQUIRE(expected.size() == 450);
    CHECK(largest_difference(bench.predictions(peer.name), expected) == 0);
  }
}

TEST_CASE("a target reaches the object only after its prediction, and a sample leads to no other") {
  const Bench bench;
  // The target of each row is its number, and the inputs hold the one before.
  std::string rows = "y\n";
  for (int row = 0; row < 1500; ++row) rows += fmt::format("{}\n", row);
  bench.write("input.csv", rows);
  bench.write_python("return float(u.base is not None) * 1e3 + getattr(self, 'last', 0)",
                     "self.last = d");
  bench.write_matlab("y = sum(o.extra) + 1e3 * (size(x, 1) - 1);", "o.extra = d;");
  for (const int horizon : {1, 5}) {
    bench.run_with(fmt::format("{}, {}", python_a, matlab_a), {"--save-predictions"},
                   fmt::format(", inputs = ['y'], horizon = {}", horizon));
    std::vector<double> latest_known(1500 - horizon);
    for (std::size_t n = horizon; n < latest_known.size(); ++n)
      latest_known[n] = static_cast<double>(n);
    CHECK(largest_difference(bench.predictions("a.py:A"), latest_known) == 0);
    CHECK(largest_difference(bench.predictions("a.m"), latest_known) == 0);
  }
}

TEST_CASE("the global generators are seeded for each trial, whichever worker runs it") {
  const Bench bench;
  bench.write_python("return (np.random.rand() + random.random() + hash('a') % 7) / 9");
  bench.write_matlab("y = rand() + randn() / 9;");
  bench.write("suite.toml", fmt::format("dataset = {{ file = 'input.csv', target = 'y' }}\n"
                                        "protocol.runs = 4\nalgorithm = [{}, {}]",
                                        python_a, matlab_a));
  REQUIRE(bench.run({"--no-cache", "--jobs=1"}).status == 0);
  const std::string expected = bench.numbers();
  for (const CsvRow& row : bench.summary()) CHECK(std::stod(row.at("rmse_std")) > 0);
  bench.run({"--no-cache", "--jobs=3"});
  CHECK((bench.numbers() == expected));
}

TEST_CASE("what a module keeps between objects cannot pass from one trial to the next") {
  const Bench bench;
  bench.write_python("return KEPT.random()", "pass", "KEPT = random.Random(1)");
  bench.write("suite.toml",
              "dataset = { file = 'input.csv', target = 'y' }\nprotocol.runs = 3\n"
              "algorithm.python = 'a.py:A'");
  CHECK_CONTAINS(bench.run({"--jobs=1"}).out, "keeps something outside its object");
  CHECK(std::stod(bench.summary().at(0).at("rmse_std")) < 1e-15);

  bench.write_python("return np.random.default_rng().random()");
  const std::size_t before = bench.cached_trials();
  CHECK_CONTAINS(bench.run().out, "does not repeat its predictions");
  CHECK(bench.cached_trials() == before);
}

TEST_CASE("nor can rows in a default argument, though they tell only late") {
  const Bench bench;
  bench.write("a.py",
              "class A:\n  def __init__(self, rows=[]): self.rows = rows\n"
              "  def predict(self, u): return len(self.rows) // 200 / 9\n"
              "  def learn(self, u, d): self.rows.append(d)\n");
  bench.write("suite.toml",
              "dataset = { file = 'input.csv', target = 'y' }\nprotocol.runs = 3\n"
              "algorithm.python = 'a.py:A'");
  CHECK_CONTAINS(bench.run({"--jobs=1"}).out, "keeps something outside its object");
  CHECK(std::stod(bench.summary().at(0).at("rmse_std")) < 1e-15);
  CHECK_CONTAINS(bench.kafbench({"stream", "a.py:A", "--save=m"}, "1,2\n").err,
                 "will not be saved");
}

TEST_CASE("learning from the last prediction gets a note where a horizon makes it wrong") {
  const Bench bench;
  bench.write_python("self.extra = self.step * u[0]; return self.extra",
                     "self.step += 0.1 * (d - self.extra) * u[0]");
  const auto has_note = [&](const char* algorithm, const char* horizon) {
    return bench.run_with(algorithm, {}, horizon).out.find("seems to learn from") !=
           std::string::npos;
  };
  CHECK(has_note(python_a, ", horizon = 3"));
  CHECK_FALSE(has_note(python_a, ", horizon = 1"));
  CHECK_FALSE(has_note("{ python = 'lms.py' }, { matlab = 'growing.m' }", ", horizon = 3"));
}
