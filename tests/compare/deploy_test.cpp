#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/files.hpp>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

// The header, and these rows of data.
std::string part_of(const Lines& file, std::size_t first, std::size_t end) {
  return fmt::format("{}\n{}\n", file[0],
                     fmt::join(std::span(file).subspan(first + 1, end - first), "\n"));
}

// Saves a model from the first half, and streams the second through a stop and a restart. `command`
// reads data.csv. Returns the label of the model.
std::string check_goes_on(const std::string& csv, const Lines& command,
                          const std::string& suite = "") {
  const Lines file = lines_of(csv);
  const std::size_t rows = file.size() - 1;
  const Scratch scratch;
  scratch.write("suite.toml", suite);
  const auto run = [&](const std::string& data, const Lines& more) {
    scratch.write("data.csv", data);
    Lines words{"env", "-C", scratch.path(), build_directory() / "bin/kafbench"};
    for (const Lines& part : {command, more, {"--no-cache", "--out", "out"}})
      words.insert(words.end(), part.begin(), part.end());
    const Finished finished = run_program(words);
    REQUIRE_MESSAGE(finished.status == 0, finished.err);
    return finished.out;
  };
  const std::string said = run(part_of(file, 0, rows / 2), {"--save-model", "m.model"});
  CHECK_CONTAINS(said, "stream --load m.model");
  const std::size_t start = said.find("m.model is ") + 11;
  std::string label = said.substr(start, said.find(", trained") - start);

  Lines answers;
  const std::string model = scratch / "m.model";
  for (const auto& [first, end] : {std::pair(rows / 2, 3 * rows / 4), {3 * rows / 4, rows}}) {
    const Finished streamed =
        run_kafbench({"stream", "--load", model, "--save", model}, part_of(file, first, end));
    REQUIRE_MESSAGE(streamed.status == 0, streamed.err);
    std::ranges::copy(lines_of(streamed.out), std::back_inserter(answers));
  }
  REQUIRE(answers.size() == rows - rows / 2);

  run(csv, {"--save-predictions"});
  std::size_t compared = 0;
  for (const CsvRow& line : read_csv(scratch / "out/predictions.csv")) {
    const std::size_t row = std::stoul(line.at("row"));
    if (line.at("label") != label || row < rows / 2) continue;
    REQUIRE_MESSAGE(answers[row - rows / 2] == line.at("prediction"), label, " in row ", row);
    ++compared;
  }
  CHECK(compared > rows / 3);
  return label;
}

// With decimal commas, labels, a gap, codes, and a valve that first moves in the second half.
std::string untidy_plant() {
  double y = 0;
  return make_csv("Date;Hour;mode;feed;valve;y", 500, [&](std::size_t n, Random& random) {
    const std::size_t hour = n < 300 ? n : n + 7;
    const double feed = random.normal();
    const double valve = n < 280 ? 0 : random.uniform();
    const bool is_fast = random.index(2) == 1;
    y = 0.9 * y + std::tanh(feed) + valve + (is_fast ? 1 : 0) + (hour % 24 < 12 ? 1 : -1) +
        0.1 * random.normal();
    std::string row = fmt::format("{};{};{};{:.4f};{:.4f};{:.4f}", day_text(hour / 24), hour % 24,
                                  is_fast ? "fast" : "slow", n % 97 == 5 ? -999 : feed, valve,
                                  n % 89 == 3 ? -999 : y);
    std::ranges::replace(row, '.', ',');
    return row;
  });
}

std::string three_shops() {
  std::array levels{20.0, 200.0, 900.0};
  return make_csv("shop,date,y", 360, [&](std::size_t n, Random& random) {
    levels.at(n % 3) += random.normal() + (n / 3 % 7 == 0 ? 6 : -1);
    return fmt::format("{},{},{}", "ABC"[n % 3], day_text(n / 3),
                       n == 250 ? "" : fmt::to_string(levels.at(n % 3)));
  });
}

}  // namespace

TEST_CASE("a model saved from half a file gives the unbroken run's predictions on the rest") {
  for (const char* horizon : {"0", "3"})
    check_goes_on(untidy_plant(), {"compare", "data.csv", "--target", "y", "--missing=-999",
                                   "--skip", "150", "--horizon", horizon});
  check_goes_on(three_shops(), {"compare", "data.csv", "--target", "y", "--skip", "100"});
}

TEST_CASE("so does any model of a suite, baselines included, at any horizon and in any group") {
  for (const char* algorithm :
       {"plugin = 'krls-t'", "plugin = 'persistence'", "plugin = 'mean', difference = 'target'",
        "plugin = 'persistence', params.period = 7, difference = 'target'"}) {
    for (const int horizon : {1, 4}) {
      check_goes_on(three_shops(), {"run", "suite.toml"},
                    fmt::format(R"(
          protocol.skip = 60
          algorithm = {{ {} }}
          dataset = {{ file = 'data.csv', target = 'y', time = 'date', group = 'shop', embedding = 2, horizon = {}, difference = true, standardize = true }})",
                                algorithm, horizon));
    }
  }
}

TEST_CASE("a row without a target asks for a forecast, and may come again with it") {
  const Lines file = lines_of(untidy_plant());
  const Scratch scratch;
  const std::string model = scratch / "m.model";
  REQUIRE(run_kafbench({"compare", scratch.write("data.csv", part_of(file, 0, 200)), "--target",
                        "y", "--missing", "-999", "--no-cache", "--out", scratch / "out",
                        "--save-model", model})
              .status == 0);
  const auto stream = [&](const Lines& rows) {
    return run_kafbench({"stream", "--load", model}, fmt::format("{}\n", fmt::join(rows, "\n")));
  };
  const Lines plain = lines_of(stream({file[201], file[202]}).out);
  REQUIRE(plain.size() == 2);
  CHECK(plain[1] != "nan");
  CHECK(lines_of(stream({file[201].substr(0, file[201].rfind(';')), file[201], file[202]}).out) ==
        Lines{plain[0], plain[0], plain[1]});

  const Finished again = stream({file[200], file[201]});
  CHECK(lines_of(again.out) == Lines{"nan", plain[0]});
  CHECK_CONTAINS(again.err, "the last one that the model has had, at 2024-01-09 07:00:00");
  const Lines after_typo =
      lines_of(stream({"2042" + file[201].substr(4), file[201], file[202]}).out);
  CHECK(after_typo == Lines{"nan", plain[0], plain[1]});
  const Finished spoilt = stream({file[201], file[202] + "x"});
  CHECK(spoilt.status == 2);
  CHECK_CONTAINS(spoilt.err, R"(standard input:2: column "y" has)");
}

TEST_CASE("--save-model refuses before the run what it could not save") {
  const Scratch scratch;
  const std::string data = scratch.write("data.csv", counting_csv(50));
  const std::string suite = scratch.write("s.toml",
                                          "dataset = { file = 'data.csv', target = 'y' "
                                          "}\nalgorithm.plugin = 'lms'\nprotocol.kind = '5x2'");
  CHECK_CONTAINS(
      run_kafbench({"run", suite, "--save-model", scratch / "m", "--out", scratch / "out"}).err,
      "5x2 makes ten models");
  CHECK_CONTAINS(run_kafbench({"compare", data, "--target", "y", "--save-model", data, "--out",
                               scratch / "out"})
                     .err,
                 "is not a kafbench model");
  CHECK(kafbench::datasets::read_bytes(data) == counting_csv(50));
  CHECK_FALSE(std::filesystem::exists(scratch / "out"));
}
