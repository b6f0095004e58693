// Cells that have two readings, in a file and in the stream that goes on from it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

// A model of y = 2 x, whose file has 60 days of 2024, so that it ends on 29 February.
class Doubler {
 public:
  explicit Doubler(const std::function<std::string(std::size_t n, double x)>& row,
                   const std::string& header = "date,x,kind,y", const std::string& keys = "") {
    scratch_.write("data.csv", make_csv(header, 60, [&](std::size_t n, Random& random) {
                     return row(n, std::round(1000 + 300 * random.normal()) / 100);
                   }));
    const std::string suite = scratch_.write(
        "s.toml", fmt::format("dataset = {{ file = 'data.csv', time = 'date', target = 'y', inputs "
                              "= ['x', 'kind']{} }}\nalgorithm.plugin = 'rls'",
                              keys));
    const Finished run = run_kafbench(
        {"run", suite, "--no-cache", "--out", scratch_ / "out", "--save-model", scratch_ / "m"});
    REQUIRE_MESSAGE(run.status == 0, run.err);
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished stream(const std::string& rows, Lines options = {}) const {
    options.insert(options.begin(), {"stream", "--load", scratch_ / "m"});
    return run_kafbench(options, rows);
  }
  [[nodiscard]] double answer(const std::string& row, const Lines& options = {}) const {
    const Finished run = stream(row, options);
    REQUIRE_MESSAGE(run.status == 0, run.err);
    return std::stod(run.out);
  }
  [[nodiscard]] std::string path() const { return scratch_ / "m"; }

 private:
  Scratch scratch_;
};

const char* kind_of(std::size_t n) { return n % 3 == 0 ? "red" : "blue"; }

std::string plain_row(std::size_t n, double x) {
  return fmt::format("{},{},{},{}", day_text(n), x, kind_of(n), 2 * x);
}

std::string german_row(std::size_t n, double x) {
  std::string row = fmt::format("{};{};{};{}", day_text(n), x, kind_of(n), 2 * x);
  std::ranges::replace(row, '.', ',');
  return row;
}

}  // namespace

TEST_CASE("a stream refuses a mark that could be decimal or thousands, and names the option") {
  const Doubler german(german_row, "date;x;kind;y");
  const Doubler plain(plain_row);
  for (const Finished& run :
       {german.stream("2024-03-01,8.215,red,\n"), german.stream("2024-03-01;8.215;red;\n"),
        plain.stream("2024-03-01,\"8,215\",red,\n")}) {
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.err, "could be 8.215 or 8215; set --decimal");
  }
  CHECK(german.answer("2024-03-01;8,215;red;\n") == about(16.43, 0.01));
  CHECK(german.answer("2024-03-01,8.215,red,\n", {"--decimal=."}) == about(16.43, 0.01));
  CHECK(plain.answer("2024-03-01,8.215,red,\n") == about(16.43, 0.01));
}

TEST_CASE("a decimal comma is not taken for the separator that the file had") {
  const Doubler model(plain_row);
  for (const std::string header : {"", "date;x;kind;y\n"})
    CHECK(model.answer(header + "2024-03-01;8,25;red;\n", {"--decimal=,"}) == about(16.5, 0.01));
  const Finished run = model.stream("date;x;kind;y\n2024-03-01;8,25;red;\n");
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err, "--decimal");
}

TEST_CASE("a stream takes thousands as its file wrote them") {
  const Doubler model(
      [](std::size_t n, double x) {
        const auto whole = static_cast<int>(1000 * x);
        return fmt::format("{};{}.{:03},5;{};{}", day_text(n), whole / 1000, whole % 1000,
                           kind_of(n), 2 * whole + 1);
      },
      "date;x;kind;y");
  CHECK(model.answer("2024-03-01;8.215;red;\n") == about(16430, 0.01));
}

TEST_CASE("a stream reads a date so that it goes on from the file, and remembers how") {
  for (const char* first : {"3/1/2024", "1/3/2024"}) {
    const Doubler model(plain_row);
    const Finished run =
        model.stream(fmt::format("{},5,red,10\n", first), {"--save", model.path()});
    CHECK_CONTAINS(run.err, "2024-03-01; if that is wrong, set --dates");
    CHECK(model.answer("2024-03-02,5,red,\n") == about(10, 0.01));
    CHECK(model.stream("5/6/2024,5,red,\n").status == 0);
  }
  const Doubler model(plain_row);
  CHECK_CONTAINS(model.stream("5/6/2024,5,red,10\n").err,
                 "set --dates to day-first or month-first");
  CHECK(model.answer("5/6/2024,5,red,\n", {"--dates=month-first"}) == about(10, 0.01));
}

TEST_CASE("a stream names a label that it has never met") {
  const Doubler model(plain_row);
  CHECK_CONTAINS(model.stream("2024-03-01,5,Red,\n").err,
                 R"("Red", which the model has never met; it is not taken for "red")");
  CHECK(model.stream("2024-03-01,5,red,\n").err.empty());
}

TEST_CASE("a stream names JSON lines, and a line that is too long") {
  const Doubler model(plain_row);
  CHECK_CONTAINS(model.stream("{\"x\": 5, \"y\": 10}\n").err, "this is JSON lines");
  CHECK_CONTAINS(model.stream(std::string(17 << 20, '1')).err, "longer than 16 MiB");
}

TEST_CASE("percentages are numbers to compare and to its model") {
  const std::string csv = make_csv("x,y", 120, [](std::size_t /*n*/, Random& random) {
    const double x = std::round(500 + 100 * random.normal()) / 10;
    return fmt::format("{}%,{}", x, x / 10 + 0.01 * random.normal());
  });
  const Deployed model(csv, Lines{"--target=y"});
  CHECK_CONTAINS(model.said, "x is read as numbers");
  CHECK(model.answers({"55.5%,"}).at(0) == about(5.55, 0.01));
}

TEST_CASE("a suite keeps a few percentages as labels, and its default inputs, unless it asks") {
  const std::string csv = make_csv("u,off,share,y", 100, [](std::size_t n, Random& random) {
    return fmt::format("{},{}0%,{}%,{}", random.normal(), n % 3, n, random.normal());
  });
  const auto inputs = [&](const std::string& keys) {
    const auto suite = load_suite(
        fmt::format("algorithm.plugin = 'mean'\n[dataset]\nfile = 'data.csv'\ntarget = 'y'\n{}",
                    keys),
        csv);
    Lines names;
    for (const auto& input : suite.datasets[0].layout.inputs) names.push_back(input.name);
    return fmt::to_string(fmt::join(names, "|"));
  };
  CHECK(inputs("") == "u");
  CHECK(inputs("inputs = ['off']") == "off = 00%|off = 10%|off = 20%");
  CHECK(inputs("amounts = true") == "u|off|share");
}

TEST_CASE("months that are written as numbers are put in order, and other numbers are doubted") {
  const auto rows_by = [](const char* format) {
    return make_csv("date,y", 144, [&](std::size_t n, Random& random) {
      return fmt::format(fmt::runtime(format), n % 12 + 1, 2000 + n / 12,
                         n % 12 * 10 + random.index(3));
    });
  };
  const Compared months = compare_csv(rows_by("{:02}.{},{}"));
  CHECK(months.by_label.at("Seasonal (12)") < 2);
  CHECK(months.words().find("out of order") == std::string::npos);
  CHECK_CONTAINS(compare_csv(rows_by("{}{},{}")).words(), "But date holds plain numbers");
}

TEST_CASE("a chain of powers has a note, since MATLAB groups it the other way") {
  const auto notes_on = [](const std::string& formula) {
    const auto suite =
        load_suite(fmt::format("algorithm.plugin = 'mean'\n[dataset]\nsamples = 50\ntarget = "
                               "'y'\nequations = ['x = uniform(1, 2)', 'y = {}']",
                               formula));
    return fmt::to_string(fmt::join(suite.datasets[0].notes, " "));
  };
  for (const char* formula : {"x.^3.^2", "2^-x^2", "x^(1 + x)^2"})
    CHECK_CONTAINS(notes_on(formula), "Write brackets");
  for (const char* formula : {"(x^3)^2", "x^(3^2)", "x^3 - x^2"})
    CHECK(notes_on(formula).find("Write brackets") == std::string::npos);
}
