#include <algorithm>
#include <cmath>
#include <datasets/equations.hpp>
#include <functional>
#include <numbers>

#include "support/checks.hpp"

using namespace kafbench;
using test::about;
using namespace kafbench::datasets;

namespace {

std::unique_ptr<System> system_of(const std::vector<std::string>& texts,
                                  const InitialRows& initial = {}, const Table& given = {}) {
  std::vector<Equation> equations;
  for (const std::string& text : texts)
    equations.push_back({text, "line " + std::to_string(equations.size() + 1)});
  return std::make_unique<System>(equations, Constants{{"a", {{2}}}, {"h", {{1, -2, 4}, true}}},
                                  initial, given);
}

std::vector<double> last_variable(const std::vector<std::string>& texts, std::size_t rows,
                                  std::uint64_t seed = 1) {
  return system_of(texts)->simulate({}, rows, seed).columns.back().values;
}

std::string refusal_of(const std::vector<std::string>& texts) {
  try {
    last_variable(texts, 2000);
  } catch (const DataError& error) {
    return error.what();
  }
  return "";
}

// Kolmogorov and Smirnov's √n D. A right law passes 1.95 once in a thousand seeds.
double distance_from_law(const std::string& draw, const std::function<double(double)>& law) {
  std::vector<double> values = last_variable({"x = " + draw}, 100'000);
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double largest = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double gap = law(values[i]) - (static_cast<double>(i) + 0.5) / count;
    largest = std::max(largest, std::abs(gap) + 0.5 / count);
  }
  return largest * std::sqrt(count);
}

double mean_of(const std::vector<std::string>& texts, std::size_t rows = 100'000) {
  double sum = 0;
  for (const double value : last_variable(texts, rows)) sum += value;
  return sum / static_cast<double>(rows);
}

}  // namespace

TEST_CASE("arithmetic follows the usual order of operations") {
  const std::vector<std::pair<std::string, double>> cases{
      {"1 + 2*3", 7},
      {"-a^2", -4},
      {"a^-1*4", 2},
      {"2^3^2", 512},
      {"a**-a^2", 0.0625},
      {"8/2/2", 2},
      {"8/-2/2", -2},
      {"8/-2*4", -16},
      {"1 - -+-a", -1},
      {"3*-a^2", -12},
      {"2 − 3 × a", -4},
      {"-7 % 3", 2},
      {"mod(7, -3)", -2},
      {"1 + 1 < 3", 1},
      {"1 < -a", 0},
      {"1 or 0 and 0", 1},
      {"0.5 && 0.5", 1},
      {"not(a == 2)", 0},
      {"max(1, a, -5)", 2},
      {"min(1, a, -5)", -5},
      {"sign(-3) + sign(0)", -1},
      {"log(exp(a)) + log10(100)", 4},
      {"if(a > 3, sqrt(-1), 5)", 5},
      {"cos(pi)", -1},
      {"1e-3 + .5", 0.501},
      {"h[a - 1]", -2},
      {"sum(k, 0, 2, h[k]*sum(j, 1, k + 1, j))", 19},
      {"(1e16 + a/2) - 1e16", 0}};
  for (const auto& one : cases) {
    CAPTURE(one.first);
    CHECK(last_variable({"y = " + one.first}, 1)[0] == about(one.second));
    // The same where nothing is known before the row.
    std::string varying = one.first;
    if (const auto at = varying.find("a^"); at != std::string::npos) varying[at] = 'v';
    CHECK(last_variable({"v = 2 + 0*v[n-1]", "y = " + varying}, 1)[0] == about(one.second));
  }
}

TEST_CASE("rows count from 0, earlier ones are 0, and an equation sees the past of all") {
  CHECK(last_variable({"x = n + 1", "y = x[n-2] + 10*x(n - 1)"}, 4) ==
        std::vector<double>{0, 10, 21, 32});
  CHECK(last_variable({"x = y[n-1] + 1", "y[n] = 2*x"}, 3) == std::vector<double>{2, 6, 14});
  CHECK(last_variable({"D = a + 1", "x = n", "y = x[n-D]"}, 6) ==
        std::vector<double>{0, 0, 0, 0, 1, 2});
  CHECK(system_of({"f = f[n-1] + f[n-2]"}, {{"f", {1, 1}}})->simulate({}, 6, 1).columns[0].values ==
        std::vector<double>{1, 1, 2, 3, 5, 8});
}

TEST_CASE("rows that are computed together equal those that a recursion computes one by one") {
  const std::string sides =
      "y = min(x, x[n-2], 0.3)^2/(1 + n) - if(x > 0 && n < 700, -atan2(x, a), n % 7) + normal(x, "
      "abs(x))*once(uniform(1, 2))";
  CHECK(last_variable({"x = normal(0, 1)", sides}, 1500) ==
        last_variable({"x = normal(0, 1)", sides + " + 0*y[n-1]"}, 1500));
}

TEST_CASE("a sum of a thousand taps is the convolution") {
  const Table table = system_of({"x = normal(0, 1)", "y = sum(k, 0, 1023, 0.99^k * x[n-k])"})
                          ->simulate({}, 1100, 1);
  double expected = 0;
  for (int k = 0; k < 1024; ++k) expected += std::pow(0.99, k) * table.columns[0].values[1099 - k];
  CHECK(table.columns[1].values.back() == about(expected, 1e-12));
}

TEST_CASE("each distribution passes a test against its law") {
  using std::numbers::pi;
  const auto normal = [](double x) { return std::erfc(-x / std::sqrt(2)) / 2; };
  const auto cauchy = [](double x) { return 0.5 + std::atan(x) / pi; };
  const std::vector<std::pair<std::string, std::function<double(double)>>> laws{
      {"normal(1, 3)", [&](double x) { return normal((x - 1) / 3); }},
      {"uniform(-1, 3)", [](double x) { return (x + 1) / 4; }},
      {"laplace(2)",
       [](double x) { return x < 0 ? std::exp(x / 2) / 2 : 1 - std::exp(-x / 2) / 2; }},
      {"rayleigh(2)", [](double x) { return 1 - std::exp(-x * x / 8); }},
      {"student(1)", cauchy},
      {"student(3)",
       [&](double x) { return cauchy(x / std::sqrt(3)) + std::sqrt(3) * x / (3 + x * x) / pi; }},
      {"stable(1, 2)", [&](double x) { return cauchy(x / 2); }},
      {"stable(2, 4.5)", [&](double x) { return normal(x / 3); }}};
  for (const auto& law : laws) {
    CAPTURE(law.first);
    CHECK(distance_from_law(law.first, law.second) < 1.95);
  }
  CHECK(distance_from_law("normal(0, 1.05)", normal) > 1.95);
  // The margins are four standard errors.
  CHECK(std::abs(mean_of({"x = bernoulli(0.06)"}) - 0.06) < 0.003);
  for (const double t : {0.5, 2.0, 8.0}) {
    CHECK(std::abs(mean_of({"x = cos(" + std::to_string(t) + "*stable(1.4, 0.1))"}) -
                   std::exp(-0.1 * std::pow(t, 1.4))) < 0.009);
  }
}

TEST_CASE("draws are independent of each other, and of their past") {
  for (const char* product : {"x*y", "x*x[n-1]", "x*y[n-1]", "normal(0, 1)*normal(0, 1)"}) {
    CHECK(std::abs(mean_of(
              {"x = normal(0, 1)", "y = normal(0, 1)", std::string("p = ") + product})) < 0.013);
  }
}

TEST_CASE("a variable's draws depend on the seed, and not on the other equations") {
  const auto alone = last_variable({"x = normal(0, 1)"}, 50);
  CHECK(last_variable({"w = uniform(0, 1)", "v = normal(0, 1)", "x = normal(0, 1)"}, 50) == alone);
  CHECK(last_variable({"x = normal(0, 1)"}, 80)[49] == alone[49]);
  CHECK(last_variable({"x = normal(0, 1)"}, 50, 2) != alone);
}

TEST_CASE("once is drawn for each run, and apart for each term of a sum") {
  const std::vector<std::string> texts{"m = once(uniform(0, 1))", "x = once(normal(m, 1))"};
  const auto first = last_variable(texts, 20);
  CHECK(std::ranges::count(first, first[0]) == 20);
  CHECK(last_variable(texts, 20, 2)[0] != first[0]);
  const auto taps = last_variable({"x = n == 0", "y = sum(k, 0, 1, once(normal(0, 1))*x[n-k])"}, 3);
  CHECK(taps[0] != taps[1]);
  CHECK(taps[2] == 0);
}

TEST_CASE("noise lies so many decibels under a variable's variance, not its power") {
  CHECK(mean_of({"c = 100 + normal(0, 3)", "p = noise(c, 10)^2"}) == about(0.9, 0.02));
}

TEST_CASE("what is computed from a missing value is missing") {
  const Table given{{{"wind speed", {1, no_value, 3, 4}}}};
  const auto values = system_of({"y = if(`wind speed`[n-1] > 2, 1, 0)"}, {}, given)
                          ->simulate(given, 4, 1)
                          .columns[1]
                          .values;
  CHECK(values[1] == 0);
  CHECK(std::isnan(values[2]));
  CHECK(values[3] == 1);
}

TEST_CASE("a replay holds n, and keeps the draws and the noise's level") {
  const auto system = system_of({"x = normal(0, 1)", "z = if(n < 30, 1, -5)*x", "c = z[n-2]",
                                 "v = noise(c, 0)", "d = c + v"});
  const Table run = system->simulate({}, 100, 1);
  CHECK(system->changes(100) == std::vector<std::size_t>{30});
  std::vector<double> gains;
  system->replay(run, 1, 80, std::vector<std::size_t>{0, 29, 30, 31}, {}, [&](const Table* held) {
    const auto& columns = run.columns;
    gains.push_back(held == nullptr
                        ? 0
                        : std::round((held->columns[4].values[80] - columns[3].values[80]) /
                                     columns[0].values[78] * 1e9) /
                              1e9);
  });
  CHECK(gains == std::vector<double>{1, 0, -5, 0});
}

TEST_CASE("a bad equation is refused with its place and its cause") {
  CHECK(refusal_of({"σ = 1", "y = σ + gain"})
            .starts_with("line 2: in the equation for y, at character 9: there is no variable or "
                         "constant \"gain\""));
  CHECK(refusal_of({"σ = 1", "y = σ + gain"}).ends_with("\n    y = σ + gain\n            ^"));
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"x = 1", "y = x[n+1]"}, "x[n+1] is in the future"},
      {{"x = 1", "y = x[n-1+a]"}, "x[n+1] is in the future"},
      {{"y = x", "x = 1"}, "x is defined further down"},
      {{"y = x", "z = y", "x = z"}, "circle: y needs x, and x needs y"},
      {{"x = 0.5*x"}, "circle: x needs itself"},
      {{"x = d[n-1]", "d = noise(x, 10)"}, "circle: the noise needs the variance of x"},
      {{"x = 1", "y = x[2*n]"}, "n less a fixed whole number"},
      {{"x = 1", "y = x[3]"}, "n less a fixed whole number"},
      {{"x = 1", "y = x[n-0.5]"}, "n less a fixed whole number"},
      {{"x = n", "y = x[n-x]"}, "a row is n less a fixed whole number"},
      {{"x = tanhh(1)"}, "did you mean \"tanh\""},
      {{"x = 0.5 a"}, "a product needs its *"},
      {{"x = 0 < a < 1"}, "comparisons do not chain"},
      {{"x = 0,5"}, "decimals take a point"},
      {{"x = (1 + "}, "a value is missing"},
      {{"x = sin(1"}, "never closed"},
      {{"x = a = 3"}, "write =="},
      {{"x = system(\"ls\")"}, "cannot hold"},
      {{"x = normal(1)"}, "write normal(mean, deviation)"},
      {{"x = normal(0, -1)"}, "needs a deviation of at least 0"},
      {{"x = bernoulli(n/100)"}, "x is undefined in row 101: bernoulli(p) needs p from 0 to 1"},
      {{"x = once(n)"}, "holds for a whole run"},
      {{"x = h[3]"}, "from h[0] to h[2]"},
      {{"x = 1", "x = 2"}, "already has an equation"},
      {{"a = 1"}, "is a constant"},
      {{"x[n+1] = 1"}, "the left side must be x or x[n]"},
      {{"x = 10*x[n-1] + 1.5"}, "x overflows in row 150"},
      {{"x = sqrt(5 - n) > 1"}, "x is undefined in row 6"},
      {{"x = " + std::string(40, '(') + "1" + std::string(40, ')')}, "at most 32 deep"},
      {{"x = " + std::string(3000, '-') + "1"}, "limit of 2000 characters"},
      {{"x = sum(k, 1, 1e12, k)"}, "limit of 300000"}};
  for (const auto& one : cases) CHECK_CONTAINS(refusal_of(one.first), one.second);
}
