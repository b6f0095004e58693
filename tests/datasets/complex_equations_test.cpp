#include <fmt/format.h>

#include <algorithm>
#include <complex>
#include <datasets/equations.hpp>
#include <numbers>

#include "support/checks.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using namespace std::complex_literals;
using kafbench::test::error_of;

namespace {

using Signal = std::vector<std::complex<double>>;

std::unique_ptr<System> complex_system(const std::vector<std::string>& texts,
                                       const Table& given = {}, const InitialRows& initial = {}) {
  std::vector<Equation> equations;
  for (const std::string& text : texts) equations.push_back({text, "line"});
  return std::make_unique<System>(
      equations, Constants{{"g", {{1}, false, {-2}}}, {"h", {{-0.9, 0.6}, true, {0.8, -0.7}}}},
      initial, given);
}

Table simulated(const std::vector<std::string>& texts, std::size_t rows, const Table& given = {}) {
  return complex_system(texts, given)->simulate(given, rows, 1);
}

Signal signal_of(const Column& column) {
  Signal signal;
  for (std::size_t row = 0; row < column.values.size(); ++row)
    signal.emplace_back(column.values[row], column.is_complex() ? column.imaginary[row] : 0);
  return signal;
}

std::string last_text(const std::vector<std::string>& texts, std::size_t rows = 1) {
  return numbers_text(simulated(texts, rows).columns.back());
}

std::complex<double> mean_of(const Signal& signal, const auto& function) {
  std::complex<double> sum;
  for (const std::complex<double> z : signal) sum += function(z);
  return sum / static_cast<double>(signal.size());
}

// How often each different symbol comes.
std::map<std::pair<double, double>, double> symbols_of(const std::string& draw) {
  std::map<std::pair<double, double>, double> counts;
  for (const std::complex<double> z : signal_of(simulated({"s = " + draw}, 60'000).columns[0]))
    counts[{z.real(), z.imag()}] += 1;
  return counts;
}

}  // namespace

TEST_CASE("complex arithmetic has its known values, whether it is fixed or changes with the row") {
  constexpr double pi = std::numbers::pi;
  const std::vector<std::pair<std::string, std::complex<double>>> cases{
      {"z*conj(z)", 25},
      {"z/(1 - 2i)", -1.0 + 2i},
      {"-z^2", 7.0 - 24i},
      {"z^-1*25", 3.0 - 4i},
      {"2 - z - 1", -2.0 - 4i},
      {"8/z/2*25", 12.0 - 16i},
      {"z^0.5", 2.0 + 1i},
      {"sqrt(z)", 2.0 + 1i},
      {"j^2^3 + z*0", 1},
      {"pow(z, 2)", -7.0 + 24i},
      {"(z - 3 - 3j)^j", std::exp(-pi / 2)},
      {"abs(z)", 5},
      {"real(z) + 10*imag(z)", 43},
      {"sign(z)", 0.6 + 0.8i},
      {"angle(-(z - 4j))", pi},
      {"angle(-real(z))", pi},
      {"sqrt(conj(z - 7 - 4j))", 2i},
      {"exp(j*pi*real(z))", -1},
      {"log(z - 3)", std::log(4) + 0.5i * pi},
      {"log2(z - 4j + 5)", 3},
      {"sin(z)^2 + cos(z)^2", 1},
      {"tanh(z - 3)", 1i * std::tan(4)},
      {"(z - z)^0.5", 0},
      {"if(real(z) > 5, 1, z)", 3.0 + 4i},
      {"if(z == 3 + 4j && 1 < 2, g, z)", 1.0 - 2i},
      {"7 % 4 * z", 9.0 + 12i},
      {"h[real(z) - 2]", 0.6 - 0.7i},
      {"complex(imag(z), imag(2))", 4}};
  for (const auto& [text, expected] : cases) {
    for (const char* z :
         {"z = 3 + 4j", "z = complex(3, 4 + 0*n)", "z = 3 + 4*j + 0*once(qam(4))"}) {
      const std::vector<std::string> equations{z, "y = " + text};
      INFO(equations[1], " with ", equations[0]);
      for (const auto value : signal_of(simulated(equations, 40).columns[1]))
        CHECK(std::abs(value - expected) < 1e-11);
    }
  }
  CHECK(last_text({"y = j^2"}) == "-1+0j");
  CHECK(last_text({"y = abs(j) + conj(2) + (j != 1)"}) == "4");
}

TEST_CASE("a complex operand changes no order of operations") {
  for (const char* text : {"-{}^2", "2^-{}*3", "2^-{}^2", "1 - -{}/2/4", "-2^2*{} - 1 - 2",
                           "{} + 7 % -4 * 2", "1 + ({} == 3 || 0 && 0)", "-7 % 4 + {}"}) {
    CAPTURE(text);
    const auto value = [&](const char* three) {
      return signal_of(
          simulated({"y = " + fmt::format(fmt::runtime(text), three)}, 1).columns[0])[0];
    };
    CHECK(std::abs(value("3") - value("complex(3, 0)")) < 1e-12);
  }
}

TEST_CASE("a complex channel equals its plain loop") {
  const Table table = simulated(
      {"s = qam(16)", "t = sum(k, 0, 1, h[k]*s[n-k])", "r = t + (0.2 + 0.25j)*t^2 + 0.5j*r[n-1]"},
      700);
  const Signal s = signal_of(table.columns[0]);
  const Signal r = signal_of(table.columns[2]);
  std::complex<double> expected;
  for (std::size_t n = 0; n < s.size(); ++n) {
    const auto t = (-0.9 + 0.8i) * s[n] + (n > 0 ? (0.6 - 0.7i) * s[n - 1] : 0.0);
    expected = t + (0.2 + 0.25i) * t * t + 0.5i * expected;
    CHECK(std::abs(r[n] - expected) < 1e-12);
  }
}

TEST_CASE("a variable is complex through the past of those below it") {
  const Table table = simulated({"a = b[n-1]", "m = abs(a)", "b = c[n-1]", "c = j + a"}, 5);
  CHECK(numbers_text(table.columns[0]) == "0+0j 0+0j 0+1j 0+1j 0+2j");
  CHECK(numbers_text(table.columns[1]) == "0 0 1 1 2");
  CHECK(numbers_text(
            complex_system({"z = j*z[n-1]"}, {}, {{"z", {2}}})->simulate({}, 3, 1).columns[0]) ==
        "2+0j 0+2j -2+0j");
}

TEST_CASE("a file's complex column is an operand, and its gaps are missing in both parts") {
  const Table given{{{.name = "u", .values = {1, no_value, 3}, .imaginary = {2, no_value, 4}}}};
  CHECK(numbers_text(simulated({"y = j*u"}, 3, given).columns[1]) == "-2+1j nan+nanj -4+3j");
  const Table real{{{"u", {1, 2, 3}}}};
  CHECK(numbers_text(complex_system({"y = j*u"}, given)->simulate(real, 3, 1).columns[1]) ==
        "0+1j 0+2j 0+3j");
  CHECK_CONTAINS(error_of([&] { complex_system({"y = u"}, real)->simulate(given, 3, 1); }),
                 "u is complex here");
}

TEST_CASE("a constellation has its order of equally likely symbols, with a power of 1") {
  for (const auto& [law, order] : std::vector<std::pair<std::string, int>>{{"qam", 2},
                                                                           {"qam", 4},
                                                                           {"qam", 8},
                                                                           {"qam", 16},
                                                                           {"qam", 32},
                                                                           {"qam", 64},
                                                                           {"qam", 128},
                                                                           {"qam", 512},
                                                                           {"psk", 2},
                                                                           {"psk", 3},
                                                                           {"psk", 8}}) {
    const std::string draw = fmt::format("{}({})", law, order);
    CAPTURE(draw);
    const auto symbols = symbols_of(draw);
    REQUIRE(std::ssize(symbols) == order);
    std::complex<double> sum;
    double power = 0;
    for (const auto& [parts, count] : symbols) {
      sum += std::complex(parts.first, parts.second);
      power += parts.first * parts.first + parts.second * parts.second;
      CHECK(std::abs(count - 60'000.0 / order) < 5 * std::sqrt(60'000.0 / order));
    }
    CHECK(std::abs(sum) < 1e-12);
    CHECK(std::abs(power / order - 1) < 1e-12);
  }
  for (const auto& symbol : {std::pair(1.0, 0.0), {-1.0, 0.0}})
    CHECK(symbols_of("psk(2)").contains(symbol));
  for (const auto& symbol : {std::pair(0.0, 1.0), {0.0, -1.0}})
    CHECK(symbols_of("psk(4)").contains(symbol));
  CHECK(symbols_of("qam(16)").contains({3 / std::sqrt(10), -1 / std::sqrt(10)}));
}

TEST_CASE("complex noise is circular and Gaussian, with the power that it is given") {
  const Table table = simulated(
      {"v = cnormal(2)", "s = 5 + complex(normal(0, 3), normal(0, 1))", "w = noise(s, 10)"},
      200'000);
  for (const auto& [column, power] : {std::pair(0, 4.0), {2, 1.0}}) {
    const Signal v = signal_of(table.columns[column]);
    CHECK(std::abs(mean_of(v, [](auto z) { return z; })) < 0.01 * std::sqrt(power));
    CHECK(std::abs(mean_of(v, [](auto z) { return z * z; })) < 0.015 * power);
    CHECK(std::abs(mean_of(v, [](auto z) { return std::norm(z); }) / power - 1.0) < 0.015);
    CHECK(std::abs(mean_of(v, [](auto z) { return std::norm(z * z); }) / power / power - 2.0) <
          0.06);
  }
}

TEST_CASE("what has no meaning for a complex value is refused at its place") {
  const auto refusal = [](const std::string& text) {
    return error_of([&] { simulated({"z = cnormal(1)", "y = " + text}, 50); });
  };
  CHECK_CONTAINS(refusal("1 + z < 2"), "for y, at character 11: each side of < must be real");
  for (const char* text :
       {"min(1, z)", "max(z, 1)", "floor(z)", "round(z)", "z % 2", "mod(z, 2)", "erf(z)",
        "atan2(z, 1)", "not(z)", "z && 1", "if(z, 1, 2)", "h[z]", "normal(0, z)", "cnormal(z)",
        "noise(z, j)", "complex(z, 1)", "if(y[n-1] > 0, z, 0)"}) {
    CAPTURE(text);
    CHECK_CONTAINS(refusal(text), "must be real, and here it is complex");
  }
  for (const char* text : {"h[j]", "z[n - j]", "sum(k, 0, 2j, k)"})
    CHECK_CONTAINS(refusal(text), "this is complex");
  CHECK_CONTAINS(refusal("qam(12)"), "needs M to be a power of 2");
  CHECK_CONTAINS(refusal("psk(2.5 + 0*n)"), "needs M to be a whole number");
  CHECK_CONTAINS(refusal("sqrt(-1) + z"), "y is undefined in row 0");
  CHECK_CONTAINS(refusal("complex(1, 1e200*n)"), "y overflows in row 1");
}

TEST_CASE("a suite's own names hide those of complex numbers") {
  CHECK(last_text({"j = n", "real = 2*j", "qam = real(n-1) + j(n)", "y = qam(n-1)"}, 4) ==
        "0 0 1 4");
  CHECK(last_text({"y = sum(j, 1, 3, j)"}) == "6");
  CHECK(last_text({"y = sum(j, 1, 3, j) + j"}) == "6+1j");
  CHECK(numbers_text(simulated({"y = 2*j"}, 1, {{{"j", {4}}}}).columns[1]) == "8");
  CHECK_CONTAINS(error_of([] { last_text({"j = 1", "y = 2j"}); }), "write 2*j for a product");
  CHECK_CONTAINS(error_of([] { last_text({"angle = angle(j)"}); }), "hides the function");
}

TEST_CASE("a replay holds both parts of a complex channel, and follows a complex switch") {
  const auto system = complex_system({"c = c[n-1] + j", "y = c*if(n < 20, j, 2j)"});
  const Table run = system->simulate({}, 40, 1);
  CHECK(system->changes(40) == std::vector<std::size_t>{20});
  Signal last;
  system->replay(run, 1, 30, std::vector<std::size_t>{1, 2, 24}, {0}, [&](const Table* table) {
    REQUIRE(table != nullptr);
    last.push_back(signal_of(table->columns[1]).back());
  });
  CHECK(last == Signal{-2, -3, -50});
}
